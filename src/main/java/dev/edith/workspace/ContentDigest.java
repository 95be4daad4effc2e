package dev.edith.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FileWalk;
import dev.edith.change.Incoming;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** Sums up files, to tell whether two runs tested the same. It guards against accidents only. */
public final class ContentDigest {
  /** How edith's own reports and accepted survivors begin, which change from run to run. */
  private static final Pattern REPORT =
      Pattern.compile(
          "\\{\\s*\"format\": \\d+,\\s*\"shard\"|<\\?xml[^>]*>\\s*<testsuites name=\"edith\"|(?s:<!DOCTYPE html>.*<title>edith: )|(?s:\\{.*sarif.*\"name\": ?\"edith\")|# Surviving mutants that edith accepts");

  /** The files that edith's own standard output and error go to. */
  private static final List<Path> OWN_STREAMS =
      List.of(Io.real(Path.of("/dev/stdout")), Io.real(Path.of("/dev/stderr")));

  /** The folder of stored verdicts, which --cache may put among the sources. */
  public static final String STORE = "verdicts-2";

  private static final int REPORT_HEAD = 1024;

  private final MessageDigest digest = Constants.newMessageDigest();

  public ContentDigest add(String text) {
    digest.update(Utf8.encode(text + "\0"));
    return this;
  }

  public void add(FileChange change) {
    Entry after = change.after();
    String kind = after instanceof Entry.File file ? "file " + file.mode() : "link";
    add(change.path() + " " + (after == null ? "removed" : kind));
    if (after != null) {
      CRC32 crc = new CRC32();
      crc.update(after.bytes());
      add(after.bytes().length + " " + crc.getValue());
    }
  }

  /** Adds what a line of {@code copy} brings, but for dependencies, which vary by machine. */
  public void addCopy(Path input, String source, @Nullable String target) {
    Set<Path> dependencies = new HashSet<>();
    List<Incoming> files =
        new ArrayList<>(CopyList.of(input, source, target, new MemoryTree(Map.of())));
    files.sort(Comparator.comparing(Incoming::path));
    for (Incoming file : files) {
      if (dependencies.contains(file.path().getParent())
          || (file.type() == Tree.Type.FOLDER
              && (isOwnData(file.path()) || Leftovers.holdsDependencies(file.origin())))) {
        dependencies.add(file.path());
      } else if (file.type() == Tree.Type.FILE && !OWN_STREAMS.contains(file.origin())) {
        describe(file.origin()).ifPresent(content -> add(file.path() + " " + content));
      }
    }
  }

  /** A digest for each chosen file of a copy, but for its history and the {@code excluded}. */
  public static Map<String, String> ofFiles(
      WorkingCopy copy, Predicate<Path> chosen, Set<Path> excluded) {
    Predicate<Path> searched = folder -> !isOwnData(folder) && Files.isReadable(folder);
    Map<String, String> digests = new ConcurrentHashMap<>();
    FileWalk.files(copy.root(), searched).parallelStream()
        .forEach(
            file -> {
              Path path = copy.root().relativize(file);
              Path origin = copy.layers().origin(path).orElse(file);
              if (chosen.test(file)
                  && !excluded.contains(origin)
                  && !OWN_STREAMS.contains(origin)) {
                describe(file).ifPresent(content -> digests.put(path.toString(), content));
              }
            });
    return digests;
  }

  public String hex() {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** Whether it is a folder that Git, Python or edith keeps for itself. */
  private static boolean isOwnData(Path folder) {
    return Stream.of(".git", PythonBytecode.FOLDER, STORE).anyMatch(folder::endsWith);
  }

  /** Empty for edith's own files, and for what cannot be read. */
  private static Optional<String> describe(Path file) {
    try {
      if (Files.isSymbolicLink(file)) {
        return Optional.of("-> " + Files.readSymbolicLink(file));
      } else if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
        return Optional.empty();
      }
      // Without the optimising compiler, a CRC is many times as fast as SHA-1.
      try (CheckedInputStream in =
          new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
        byte[] head = in.readNBytes(REPORT_HEAD);
        if (REPORT.matcher(new String(head, ISO_8859_1)).lookingAt()) {
          return Optional.empty();
        }
        long size = head.length + in.transferTo(OutputStream.nullOutputStream());
        return Optional.of(
            size + " " + in.getChecksum().getValue() + " " + Files.isExecutable(file));
      }
    } catch (NoSuchFileException e) {
      // A server that RUN started may remove its own files at any time.
      return Optional.empty();
    } catch (IOException e) {
      throw Problem.io("read " + file, e);
    }
  }
}
