package dev.edith.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.HexFormat;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.eclipse.jgit.lib.Constants;

/** An object that is still in memory. Its type is one of JGit's {@code Constants.OBJ_*}. */
public record NewObject(int type, byte[] content) {
  public static NewObject blob(byte[] content) {
    return new NewObject(Constants.OBJ_BLOB, content);
  }

  public String id(boolean sha256) {
    byte[] header = (Constants.typeString(type) + " " + content.length + "\0").getBytes(US_ASCII);
    return HexFormat.of().formatHex(DigestUtils.updateDigest(hash(sha256), header).digest(content));
  }

  /** A pack, in which one git takes any number of objects. JGit's packs have only SHA-1. */
  static byte[] pack(Collection<NewObject> objects, boolean sha256) throws IOException {
    ByteArrayOutputStream pack = new ByteArrayOutputStream();
    pack.write("PACK".getBytes(US_ASCII));
    pack.write(ByteBuffer.allocate(8).putInt(2).putInt(objects.size()).array());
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
    pack.write(hash(sha256).digest(pack.toByteArray()));
    return pack.toByteArray();
  }

  private static MessageDigest hash(boolean sha256) {
    return DigestUtils.getDigest(sha256 ? "SHA-256" : "SHA-1");
  }
}
