package dev.edith.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.util.sha1.SHA1;

/** An object that is still in memory. Its type is one of JGit's {@code Constants.OBJ_*}. */
public record NewObject(int type, byte[] content) {
  public String id(boolean sha256) {
    byte[] header = (Constants.typeString(type) + " " + content.length + "\0").getBytes(US_ASCII);
    return HexFormat.of().formatHex(digest(sha256, header, content));
  }

  /** A pack, in which one git takes any number of objects. JGit's packs have only SHA-1. */
  public static byte[] pack(Collection<NewObject> objects, boolean sha256) throws IOException {
    ByteArrayOutputStream pack = new ByteArrayOutputStream();
    pack.write(
        ByteBuffer.allocate(12)
            .put("PACK".getBytes(US_ASCII))
            .putInt(2)
            .putInt(objects.size())
            .array());
    Deflater stored = new Deflater(Deflater.NO_COMPRESSION);
    for (NewObject object : objects) {
      int next = object.type << 4 | (object.content.length & 0xF);
      for (int rest = object.content.length >> 4; rest > 0; rest >>= 7) {
        pack.write(next | 0x80);
        next = rest & 0x7F;
      }
      pack.write(next);
      stored.reset();
      try (DeflaterOutputStream out = new DeflaterOutputStream(pack, stored, 1 << 13)) {
        out.write(object.content);
      }
    }
    stored.end();
    pack.write(digest(sha256, new byte[0], pack.toByteArray()));
    return pack.toByteArray();
  }

  /** git looks for collisions when it stores the object. */
  private static byte[] digest(boolean sha256, byte[] first, byte[] second) {
    if (sha256) {
      try {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        digest.update(first);
        return digest.digest(second);
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException("every Java has SHA-256", e);
      }
    }
    SHA1 sha1 = SHA1.newInstance().setDetectCollision(false);
    sha1.update(first);
    sha1.update(second);
    return sha1.digest();
  }
}
