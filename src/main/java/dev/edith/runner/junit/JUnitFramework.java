package dev.edith.runner.junit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.change.TreePath;
import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Framework;
import dev.edith.runner.child.Launch;
import dev.edith.runner.child.Recording;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.JvmLog;
import dev.edith.runner.junit.model.Serial;
import dev.edith.runner.junit.model.TestNames;
import dev.edith.runner.junit.probe.Probe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** {@code runner: junit}, for JUnit 4 and later under Maven, Gradle or a plain javac and java. */
public final class JUnitFramework implements Framework {
  /** The first keyword that declares a type, after any comments and literals. */
  private static final Pattern DECLARATION =
      Pattern.compile(
          "//[^\\n]*+|/\\*.*?\\*/|\"[^\"\\n]*+\"|(?<![.\\w])(class|enum|record|interface)\\s+\\w",
          Pattern.DOTALL);

  /** The head of a Kotlin class or object that can have an initializer, up to its brace. */
  private static final Pattern KOTLIN_CLASS =
      Pattern.compile(
          "(?m)^((public|internal|private|open|abstract|sealed|data) )*(class|object) \\w+"
              + "([^{}\\n]*\\(\\n[^{}]*?\\n\\))?[^{}=\\n]*\\{$");

  private static final String FAILURE = "java.lang.Integer.parseInt(\"a deliberate break\");";

  private final boolean optimizes;
  private String whyNoPlan = "";

  /** Unless it {@code optimizes}, its JVMs use the quick JIT compiler alone. */
  public JUnitFramework(boolean optimizes) {
    this.optimizes = optimizes;
  }

  @Override
  public Map<String, String> probe(Path scratch, Map<String, String> environment)
      throws IOException {
    Files.createDirectories(scratch.resolve(JvmLog.FOLDER));
    // The real command's JVM is too young to have dropped the messages of frequent exceptions.
    String jit = optimizes ? "-XX:-OmitStackTraceInFastThrow" : "-XX:TieredStopAtLevel=1";
    Files.writeString(scratch.resolve(Jvm.JIT_OPTIONS), jit);
    Path jar = writeBootJar(scratch);
    String options =
        "\"-Xbootclasspath/a:%s\" \"-javaagent:%s=%s=%s\""
            .formatted(jar, jar, Probe.class.getName(), scratch);
    String own = environment.get(Probe.VARIABLE);
    return own == null
        ? Map.of(Probe.VARIABLE, options)
        : Map.of(Probe.VARIABLE, options + " " + own, Probe.SAVED_VARIABLE, own);
  }

  /** Other JVMs load the runner from edith's own class path, through this small jar. */
  private static Path writeBootJar(Path scratch) throws IOException {
    Files.write(
        scratch.resolve(Bootstrap.CLASS_PATH),
        Stream.of(
                Bootstrap.class,
                ClassReader.class,
                ClassNode.class,
                JsonFactory.class,
                JSON.class,
                FileUtils.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .distinct()
            .toList());
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Bootstrap.class.getName());
    manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
    Path jar = scratch.resolve(Bootstrap.JAR);
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      for (Class<?> type : List.of(Bootstrap.class, Callbacks.class, Callbacks.Skip.class)) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        out.write(IOUtils.resourceToByteArray(name, type.getClassLoader()));
      }
    }
    return jar;
  }

  @Override
  public void keep(Recording recording) {
    try {
      Serial.save(
          recording.scratch().resolve(JavaProject.FILE), new LaunchPlanner(recording).plan());
    } catch (IOException e) {
      whyNoPlan = "its probe's recording cannot be read (" + e.getMessage() + ")";
    } catch (Unsupported e) {
      whyNoPlan = e.reason();
    }
  }

  /** A further worker has a copy of the first one's plan. */
  @Override
  public Launch launch(Recording recording) throws IOException, Unsupported {
    if (!whyNoPlan.isEmpty()) {
      throw new Unsupported(whyNoPlan);
    }
    JavaProject project = JavaProject.load(recording.scratch());
    return new Launch(
        project.childCommand(),
        recording.root(),
        recording.environment(),
        project.suites().stream()
            .flatMap(suite -> suite.started().stream())
            .map(new TestNames()::next)
            .toList(),
        project.whyRealBuild().isEmpty(),
        project.whyRealBuild(),
        project.whySurvivorsNeedCommand());
  }

  /** Makes the initialization of a Java file's last type fail, or that of a Kotlin file's types. */
  @Override
  public byte[] broken(TreePath path, byte[] source) {
    String text = new String(source, ISO_8859_1);
    if (path.toString().endsWith(".kt")) {
      String classes = KOTLIN_CLASS.matcher(text).replaceAll("$0 init { " + FAILURE + " }");
      return (classes + "\nprivate val deliberateBreak = " + FAILURE).getBytes(ISO_8859_1);
    }
    int end = text.lastIndexOf('}');
    for (Matcher found = DECLARATION.matcher(text);
        end >= 0 && path.toString().endsWith(".java") && found.find(); ) {
      if (found.group(1) != null) {
        // The semicolon ends the constants of an enum.
        String member =
            found.group(1).equals("interface")
                ? "int BROKEN = " + FAILURE
                : (found.group(1).equals("enum") ? ";" : "") + "static { " + FAILURE + " }";
        return (text.substring(0, end) + member + text.substring(end)).getBytes(ISO_8859_1);
      }
    }
    return source;
  }
}
