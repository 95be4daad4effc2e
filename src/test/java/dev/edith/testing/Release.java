package dev.edith.testing;

import java.nio.file.Path;

/** The archive that {@code mvn package} made, for integration tests. */
public final class Release {
  private Release() {}

  public static Path unpackInto(Folder folder) {
    folder
        .run("tar", "-xzf", System.getProperty("edith.archive"), "--strip-components=1")
        .expect(0);
    return folder.path;
  }
}
