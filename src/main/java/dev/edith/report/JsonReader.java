package dev.edith.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.change.CommitSummary;
import dev.edith.result.ExitCode;
import dev.edith.result.Judgement;
import dev.edith.result.MutantContext;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what {@link JsonReport} wrote. Fields that it does not know are ignored. */
public final class JsonReader {
  private static final int HIGHEST_EXIT_CODE = 255;

  private static final StreamReadConstraints LONG_SOURCES =
      StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build();

  private final List<String> sources;
  private final List<String> tests;

  private JsonReader(JsonValue root) {
    sources = root.get("sources").items(JsonValue::text);
    tests = root.get("tests").or(List.of()).items(JsonValue::text);
  }

  /** Reads a file that messages will call {@code name}. */
  public static RunResult read(String name, Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(name, in);
    } catch (NoSuchFileException e) {
      throw Problem.missing(
          name + " does not exist", "Check that its shard ran, and that its file was fetched.");
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }

  static RunResult read(String name, InputStream in) throws IOException {
    JsonFactory factory = JsonFactory.builder().streamReadConstraints(LONG_SOURCES).build();
    try (JsonParser parser = factory.createParser(in)) {
      if (parser.nextToken() == null) {
        throw malformed(name, "the file is empty");
      }
      JsonValue root = new JsonValue(JSON.std.anyFrom(parser), "");
      if (parser.nextToken() != null) {
        throw malformed(place(name, parser.currentTokenLocation()), "more text follows the report");
      }
      return run(name, root);
    } catch (IllegalArgumentException e) {
      throw malformed(name, String.valueOf(e.getMessage()));
    } catch (JsonProcessingException e) {
      throw malformed(place(name, e.getLocation()), "the JSON is broken or cut short");
    } catch (CharConversionException e) {
      throw malformed(name, "the file is not text");
    }
  }

  private static RunResult run(String name, JsonValue root) {
    int format = root.get("format").integer(1);
    if (format != JsonReport.FORMAT) {
      throw new Problem(Problem.Kind.SYNTAX, name + " has format " + format + ", which is too new")
          .hint("Merge it with the version of edith that wrote it.");
    }
    JsonReader reader = new JsonReader(root);
    int shards = root.get("shard").get("count").integer(1);
    return new RunResult(
        root.get("results").items(reader::result),
        root.get("faults").items(JsonReader::fault),
        root.get("warnings").items(JsonReader::warning),
        root.get("commits").items(JsonReader::commit),
        new Shard(root.get("shard").get("index").integer(1, shards), shards),
        root.get("fingerprint").text(),
        root.get("interrupted").flag(),
        root.get("nothingToMutate").or(false).flag(),
        root.has("testsThatKillNothing"));
  }

  private Result result(JsonValue value) {
    String kind = value.get("kind").text();
    boolean isMutant = kind.equals("mutant");
    if (!isMutant && !kind.equals("test")) {
      throw value.get("kind").expected("\"test\" or \"mutant\"");
    }
    return new Result(
        value.get("order").integer(0),
        value.get("name").text(),
        value.get("file").text(),
        value.get("line").integer(0),
        judgement(value),
        value.get("diff").text(),
        isMutant,
        value.get("id").or("").text(),
        isMutant && value.get("accepted").flag(),
        isMutant ? value.get("sites").items(this::site) : List.of(),
        value.has("context") ? context(value.get("context")) : null,
        value.get("rerun").or("").text());
  }

  private Judgement judgement(JsonValue value) {
    return new Judgement(
        status(value.get("status")),
        value.get("message").text(),
        value.get("output").text(),
        Duration.ofMillis(Math.round(value.get("duration").number(0, Integer.MAX_VALUE) * 1000)),
        // A mutant that was not judged has no evidence, nor has an early report.
        value.has("runner") ? evidence(value) : TestEvidence.NONE,
        value.get("reused").or(false).flag());
  }

  private TestEvidence evidence(JsonValue value) {
    List<String> coveredBy = new ArrayList<>(value.get("coveredBy").items(JsonValue::text));
    JsonValue rest = value.get("alsoCoveredBy").or("0");
    BigInteger bits = rest.text().matches("[0-9a-f]+") ? new BigInteger(rest.text(), 16) : null;
    if (bits == null || bits.bitLength() > tests.size()) {
      throw rest.expected("a hexadecimal number with a bit for each of the tests");
    }
    IntStream.range(0, bits.bitLength())
        .filter(bits::testBit)
        .mapToObj(tests::get)
        .forEach(coveredBy::add);
    return new TestEvidence(
        value.get("runner").text(),
        value.get("killedBy").items(JsonValue::text),
        coveredBy,
        value.get("coveredByCount").integer(0),
        value.has("covered") ? value.get("covered").flag() : null);
  }

  private static MutantContext context(JsonValue value) {
    int first = value.get("firstLine").integer(1);
    return new MutantContext(
        value.get("operator").text(),
        value.get("function").text(),
        first,
        value.get("lastLine").integer(first),
        value.get("wholeBody").flag());
  }

  private Result.Site site(JsonValue value) {
    return new Result.Site(
        value.get("file").text(),
        sources.get(value.get("source").integer(0, sources.size() - 1)),
        point(value.get("start")),
        point(value.get("end")),
        value.get("replacement").text());
  }

  private static Result.Point point(JsonValue value) {
    return new Result.Point(value.get("line").integer(1), value.get("column").integer(1));
  }

  private static Status status(JsonValue value) {
    return Stream.of(Status.values())
        .filter(status -> status.word().equals(value.text()))
        .findAny()
        .orElseThrow(() -> value.expected("a known status"));
  }

  private static RunError fault(JsonValue value) {
    return new RunError(
        value.get("file").text(),
        value.get("line").integer(0),
        value.get("message").text(),
        value.get("exitCode").integer(ExitCode.FAILED, HIGHEST_EXIT_CODE));
  }

  private static Warning warning(JsonValue value) {
    Location at =
        value.has("file")
            ? new Location(
                value.get("file").text(),
                value.get("line").integer(0),
                value.get("column").integer(0),
                value.get("text").text())
            : null;
    return new Warning(at, value.get("message").text());
  }

  private static CommitSummary commit(JsonValue value) {
    String id = value.has("id") ? value.get("id").text() : null;
    return new CommitSummary(
        id, value.get("subject").text(), value.get("author").text(), List.of());
  }

  private static String place(String name, @Nullable JsonLocation at) {
    return at == null ? name : name + ":" + at.getLineNr() + ":" + at.getColumnNr();
  }

  private static Problem malformed(String place, String what) {
    return new Problem(Problem.Kind.SYNTAX, place + ": not a report of edith: " + what)
        .hint("Give it a whole file that `edith run --json` wrote.");
  }

  /**
   * A parsed value. Asking for what it is not throws {@link IllegalArgumentException}.
   *
   * @param path where it is in the document, such as {@code .results[2].name}
   */
  private record JsonValue(@Nullable Object content, String path) {
    boolean has(String name) {
      return get(name).content() != null;
    }

    JsonValue get(String name) {
      return new JsonValue(as(Map.class, "an object").get(name), path + "." + name);
    }

    /** For a field that a report may lack. */
    JsonValue or(Object fallback) {
      return content == null ? new JsonValue(fallback, path) : this;
    }

    String text() {
      return as(String.class, "a string");
    }

    boolean flag() {
      return as(Boolean.class, "true or false");
    }

    double number(int least, int most) {
      double number = as(Number.class, "a number").doubleValue();
      if (number < least || number > most) {
        throw expected("a number from " + least + " to " + most);
      }
      return number;
    }

    int integer(int least, int most) {
      number(least, most);
      return as(Integer.class, "a whole number");
    }

    int integer(int least) {
      return integer(least, Integer.MAX_VALUE);
    }

    <T> List<T> items(Function<JsonValue, T> reader) {
      List<?> items = as(List.class, "an array");
      return IntStream.range(0, items.size())
          .mapToObj(i -> reader.apply(new JsonValue(items.get(i), path + "[" + i + "]")))
          .toList();
    }

    IllegalArgumentException expected(String what) {
      return new IllegalArgumentException(
          "expected " + what + (path.isEmpty() ? "" : " at " + path));
    }

    private <T> T as(Class<T> type, String description) {
      if (content == null || !type.isInstance(content)) {
        throw expected(description);
      }
      return type.cast(content);
    }
  }
}
