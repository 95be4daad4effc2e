package dev.edith.patch.unified;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The ids by which the {@code index} line of a diff names a file's content. */
public final class BlobIds {
  private static final int SHORTEST = 4;

  private BlobIds() {}

  public static String sha1(byte[] content) {
    return id("SHA-1", content);
  }

  /**
   * Whether the id, which may be abbreviated, is that of the content in either kind of repository.
   */
  static boolean names(String id, byte[] content) {
    return id.length() >= SHORTEST
        && (sha1(content).startsWith(id) || id("SHA-256", content).startsWith(id));
  }

  static boolean isEmptyBlob(String id) {
    return names(id, new byte[0]);
  }

  private static String id(String algorithm, byte[] content) {
    try {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      digest.update(("blob " + content.length + "\0").getBytes(US_ASCII));
      return HexFormat.of().formatHex(digest.digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has " + algorithm, e);
    }
  }
}
