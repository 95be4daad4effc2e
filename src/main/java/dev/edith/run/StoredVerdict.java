package dev.edith.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;

/**
 * The last verdict on a mutant, and its line in the store as docs/long-runs.md describes it: a
 * CRC-32, and then the mutant's key and the fields, percent-encoded and separated by spaces.
 *
 * @param inputs a digest of everything that could have decided it
 * @param prose the documents that had been read when it was made
 * @param tracedInputs a digest of only what did decide it; empty where that is unknown
 * @param parts the files and functions that went into that
 */
record StoredVerdict(
    String inputs,
    List<String> prose,
    String tracedInputs,
    List<String> parts,
    Judgement judgement) {
  private static final int CRC_DIGITS = 8;

  /** Puts a line's verdict last among these, or withdraws one. A damaged line is passed over. */
  static void read(String line, int format, Map<String, StoredVerdict> verdicts) {
    if (line.length() <= CRC_DIGITS || !line.startsWith(crc(line.substring(CRC_DIGITS + 1)))) {
      return;
    }
    try {
      Iterator<String> fields =
          Stream.of(line.substring(CRC_DIGITS + 1).split(" ", -1))
              .map(field -> URLDecoder.decode(field, UTF_8))
              .iterator();
      String key = fields.next();
      verdicts.remove(key);
      if (fields.hasNext()) {
        verdicts.put(key, parse(fields, format));
      }
    } catch (IllegalArgumentException | NoSuchElementException | UncheckedIOException e) {
      // Its mutant is judged again.
    }
  }

  static String withdrawal(String key) {
    return checked(List.of(key));
  }

  /** Without a line ending. */
  String line(String key) {
    TestEvidence evidence = judgement.evidence();
    List<Object> fields = new ArrayList<>(List.of(key, inputs, judgement.status().word()));
    fields.addAll(
        List.of(judgement.message(), judgement.output(), judgement.duration().toMillis()));
    fields.addAll(List.of(evidence.runner(), Objects.toString(evidence.covered(), "")));
    fields.addAll(List.of(evidence.coveredByCount(), evidence.killedBy().size()));
    fields.addAll(evidence.killedBy());
    fields.addAll(
        List.of(packed(evidence.coveredBy()), packed(prose), tracedInputs, packed(parts)));
    return checked(fields);
  }

  private static String checked(List<Object> fields) {
    String text =
        fields.stream()
            .map(field -> URLEncoder.encode(field.toString(), UTF_8))
            .collect(Collectors.joining(" "));
    return crc(text) + " " + text;
  }

  private static StoredVerdict parse(Iterator<String> fields, int format) {
    String inputs = fields.next();
    Status status = Status.valueOf(fields.next().toUpperCase(Locale.ROOT));
    String message = fields.next();
    String output = fields.next();
    Duration duration = Duration.ofMillis(Long.parseLong(fields.next()));
    String runner = fields.next();
    String covered = fields.next();
    int covering = Integer.parseInt(fields.next());
    List<String> killers = new ArrayList<>();
    for (int left = Integer.parseInt(fields.next()); left > 0; left--) {
      killers.add(fields.next());
    }
    List<String> coverers = new ArrayList<>();
    if (format == 1) {
      fields.forEachRemaining(coverers::add);
    } else {
      coverers.addAll(unpacked(fields.next()));
    }
    Boolean isCovered = covered.isEmpty() ? null : Boolean.valueOf(covered);
    var evidence = new TestEvidence(runner, killers, coverers, covering, isCovered);
    Judgement judgement = new Judgement(status, message, output, duration, evidence, true);
    return format == 1
        ? new StoredVerdict(inputs, List.of(), "", List.of(), judgement)
        : new StoredVerdict(
            inputs, unpacked(fields.next()), fields.next(), unpacked(fields.next()), judgement);
  }

  /** Hundreds of names for each of thousands of mutants would fill the store otherwise. */
  private static String packed(List<String> names) {
    if (names.isEmpty()) {
      return "";
    }
    byte[] text = Utf8.encode(String.join("\0", names));
    try (InputStream in = new DeflaterInputStream(new ByteArrayInputStream(text))) {
      return Base64.getUrlEncoder().withoutPadding().encodeToString(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> unpacked(String field) {
    byte[] packed = Base64.getUrlDecoder().decode(field);
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return field.isEmpty() ? List.of() : List.of(Utf8.decode(in.readAllBytes()).split("\0", -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String crc(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
