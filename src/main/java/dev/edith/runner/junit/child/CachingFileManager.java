package dev.edith.runner.junit.child;

import dev.edith.runner.junit.child.SourceCompiler.ClassFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.FileObject;
import javax.tools.ForwardingFileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import org.jspecify.annotations.Nullable;

/** Keeps javac's listings of packages between compilations, and its output in memory. */
final class CachingFileManager extends ForwardingJavaFileManager<JavaFileManager> {
  private record Listing(Location location, String packageName, boolean recurse) {}

  /** The class files that have been made. */
  final List<ClassFile> output = new ArrayList<>();

  private final Map<Listing, List<JavaFileObject>> listings = new HashMap<>();
  private final IdentityHashMap<JavaFileObject, String> binaryNames = new IdentityHashMap<>();
  private final Map<Location, @Nullable ClassLoader> loaders = new HashMap<>();

  CachingFileManager(JavaFileManager files) {
    super(files);
  }

  /** Call it when a class file has come or gone. */
  void forgetListings() {
    listings.clear();
    binaryNames.clear();
  }

  /** Sources are left out, or javac would parse each that is newer than its class. */
  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (!kinds.contains(JavaFileObject.Kind.CLASS)) {
      return List.of();
    }
    Listing key = new Listing(location, packageName, recurse);
    List<JavaFileObject> files = listings.get(key);
    if (files == null) {
      files = new ArrayList<>();
      super.list(location, packageName, EnumSet.of(JavaFileObject.Kind.CLASS), recurse)
          .forEach(files::add);
      files.forEach(file -> binaryNames.put(file, super.inferBinaryName(location, file)));
      listings.put(key, files);
    }
    return files;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    String name = binaryNames.get(file);
    return name != null ? name : super.inferBinaryName(location, file);
  }

  /** Plug-ins such as Error Prone stay loaded: javac closes only what is {@code Closeable}. */
  @Override
  public @Nullable ClassLoader getClassLoader(Location location) {
    ClassLoader loader = loaders.computeIfAbsent(location, super::getClassLoader);
    return loader == null ? null : new ClassLoader(loader) {};
  }

  /** A processor's resources come of declarations, and the build's are still right. */
  @Override
  public FileObject getFileForOutput(
      Location location, String packageName, String name, @Nullable FileObject sibling)
      throws IOException {
    return new ForwardingFileObject<>(
        super.getFileForOutput(location, packageName, name, sibling)) {
      @Override
      public OutputStream openOutputStream() {
        return OutputStream.nullOutputStream();
      }

      @Override
      public Writer openWriter() {
        return Writer.nullWriter();
      }
    };
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, @Nullable FileObject source)
      throws IOException {
    JavaFileObject file = super.getJavaFileForOutput(location, className, kind, source);
    if (kind != JavaFileObject.Kind.CLASS) {
      return file;
    }
    String from = source == null ? "" : Path.of(source.toUri()).toString();
    return new ForwardingJavaFileObject<>(file) {
      @Override
      public OutputStream openOutputStream() {
        return new ByteArrayOutputStream() {
          @Override
          public void close() {
            output.add(new ClassFile(from, Path.of(file.toUri()).normalize(), toByteArray()));
          }
        };
      }
    };
  }
}
