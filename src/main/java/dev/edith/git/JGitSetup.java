package dev.edith.git;

import dev.edith.text.Problem;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.eclipse.jgit.internal.storage.file.FileRepository;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.StoredConfig;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/**
 * Cuts JGit off from the process that it runs in. Left alone, it reads the JVM's environment and
 * home folder, starts git twice, and probes the file system for seconds, writing into the
 * repository and into {@code ~/.config/jgit}.
 */
public final class JGitSetup {
  static {
    SystemReader.setInstance(new Reader(SystemReader.getInstance()));
  }

  private JGitSetup() {}

  /** Call this before creating any JGit repository, which then sees only its own config file. */
  public static void ensure() {
    // Loading the class has done it.
  }

  static Repository open(RepoPaths layout, Map<String, String> environment) {
    FileRepositoryBuilder builder =
        new FileRepositoryBuilder()
            .setFS(FS.DETECTED)
            .setGitDir(layout.gitDir().toFile())
            .setGitCommonDir(layout.commonDir().toFile())
            .setObjectDirectory(layout.objects().toFile())
            .setWorkTree(layout.root().toFile())
            .setIndexFile(layout.index().toFile());
    for (String more :
        environment.getOrDefault("GIT_ALTERNATE_OBJECT_DIRECTORIES", "").split(":", -1)) {
      builder.addAlternateObjectDirectory(more.isEmpty() ? null : new File(more));
    }
    try {
      return new FileRepository(builder);
    } catch (IOException | IllegalArgumentException e) {
      throw new Problem(
          Problem.Kind.BLOCKED, "cannot open " + layout.root() + ": " + e.getMessage());
    }
  }

  /** A configuration with no file behind it. */
  private static final class Fixed extends FileBasedConfig {
    /** The coarsest in use, FAT's. It only makes JGit read a recent file once more. */
    private static final long TIMESTAMP_SECONDS = 2;

    Fixed(FS fs) {
      super(null, new File(""), fs);
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }

    @Override
    public long getTimeUnit(
        String section, String subsection, String name, long fallback, TimeUnit unit) {
      if (!section.equals("filesystem")) {
        return super.getTimeUnit(section, subsection, name, fallback, unit);
      }
      boolean resolution = name.equals("timestampResolution");
      return resolution ? unit.convert(TIMESTAMP_SECONDS, TimeUnit.SECONDS) : 0;
    }
  }

  private static final class Reader extends SystemReader.Delegate {
    Reader(SystemReader standard) {
      super(standard);
    }

    @Override
    public @Nullable String getenv(String name) {
      return name.startsWith("GIT_") || name.startsWith("XDG_") ? null : super.getenv(name);
    }

    @Override
    public String getHostname() {
      // The real one takes a DNS query, and would only serve to invent an identity.
      return "localhost";
    }

    @Override
    public StoredConfig getUserConfig() {
      return new Fixed(FS.DETECTED);
    }

    @Override
    public FileBasedConfig openSystemConfig(Config parent, FS fs) {
      return new Fixed(fs);
    }

    @Override
    public FileBasedConfig openJGitConfig(Config parent, FS fs) {
      return new Fixed(fs);
    }
  }
}
