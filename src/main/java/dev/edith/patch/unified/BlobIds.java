package dev.edith.patch.unified;

import dev.edith.git.NewObject;

/** The ids by which the {@code index} line of a diff names a file's content. */
public final class BlobIds {
  private static final int SHORTEST = 4;

  public static String sha1(byte[] content) {
    return NewObject.blob(content).id(false);
  }

  /** Whether the id, perhaps abbreviated, is that of the content in either kind of repository. */
  static boolean names(String id, byte[] content) {
    return id.length() >= SHORTEST
        && (sha1(content).startsWith(id) || NewObject.blob(content).id(true).startsWith(id));
  }

  static boolean isEmptyBlob(String id) {
    return names(id, new byte[0]);
  }
}
