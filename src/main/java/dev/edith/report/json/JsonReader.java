package dev.edith.report.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.edith.change.CommitSummary;
import dev.edith.report.json.JsonValue.Mismatch;
import dev.edith.result.MutantDetails;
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
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Reads what {@link JsonReport} wrote. Fields that it does not know are ignored. */
public final class JsonReader {
  private static final String HINT = "Give it a whole file that `edith run --json` wrote.";
  private static final int HIGHEST_EXIT_CODE = 255;

  private final List<String> sources;

  private JsonReader(List<String> sources) {
    this.sources = sources;
  }

  /** Reads a file that messages will call {@code name}. */
  public static RunResult read(String name, Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(name, in);
    } catch (NoSuchFileException e) {
      throw new Problem(Problem.Kind.MISSING_INPUT, name + " does not exist")
          .hint("Check that its shard ran, and that its file was fetched.");
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }

  static RunResult read(String name, InputStream in) throws IOException {
    try (JsonParser parser = Json.parser(in)) {
      if (parser.nextToken() == null) {
        throw malformed(name, 1, 1, "the file is empty");
      }
      JsonValue root = JsonValue.read(parser);
      if (parser.nextToken() != null) {
        throw new Mismatch(JsonValue.read(parser), "more text follows the report");
      }
      return run(name, root);
    } catch (Mismatch e) {
      throw malformed(name, e.line, e.column, String.valueOf(e.getMessage()));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation() == null ? JsonLocation.NA : e.getLocation();
      throw malformed(name, at.getLineNr(), at.getColumnNr(), "the JSON is broken or cut short");
    } catch (CharConversionException e) {
      throw malformed(name, 1, 1, "the file is not text");
    }
  }

  private static RunResult run(String name, JsonValue root) {
    int format = root.get("format").integer(1);
    if (format != JsonReport.FORMAT) {
      throw new Problem(Problem.Kind.SYNTAX, name + " has format " + format + ", which is too new")
          .hint("Merge it with the version of edith that wrote it.");
    }
    JsonReader reader = new JsonReader(root.get("sources").items(JsonValue::text));
    int shards = root.get("shard").get("count").integer(1);
    return new RunResult(
        root.get("results").items(reader::result),
        root.get("faults").items(JsonReader::fault),
        root.get("warnings").items(JsonReader::warning),
        root.get("commits").items(JsonReader::commit),
        new Shard(root.get("shard").get("index").integer(1, shards), shards),
        root.get("fingerprint").text(),
        root.get("interrupted").flag(),
        root.has("nothingToMutate") && root.get("nothingToMutate").flag(),
        false);
  }

  private Result result(JsonValue value) {
    MutantDetails details =
        switch (value.get("kind").text()) {
          case "test" -> null;
          case "mutant" ->
              new MutantDetails(
                  value.has("id") ? value.get("id").text() : "",
                  value.get("accepted").flag(),
                  value.get("sites").items(this::site),
                  evidence(value),
                  value.has("reused") && value.get("reused").flag(),
                  null);
          default -> throw new Mismatch(value.get("kind"), "expected \"test\" or \"mutant\"");
        };
    return new Result(
        value.get("order").integer(0),
        value.get("name").text(),
        value.get("file").text(),
        value.get("line").integer(0),
        status(value.get("status")),
        Duration.ofMillis(Math.round(value.get("duration").number(0, Integer.MAX_VALUE) * 1000)),
        value.get("diff").text(),
        value.get("message").text(),
        value.get("output").text(),
        details);
  }

  /** A mutant that was not judged has none of these fields, nor has an early report. */
  private static TestEvidence evidence(JsonValue value) {
    return !value.has("runner")
        ? TestEvidence.NONE
        : new TestEvidence(
            value.get("runner").text(),
            value.get("killedBy").items(JsonValue::text),
            value.get("coveredBy").items(JsonValue::text),
            value.get("coveredByCount").integer(0),
            value.has("covered") ? value.get("covered").flag() : null);
  }

  private MutantDetails.Site site(JsonValue value) {
    return new MutantDetails.Site(
        value.get("file").text(),
        sources.get(value.get("source").integer(0, sources.size() - 1)),
        point(value.get("start")),
        point(value.get("end")),
        value.get("replacement").text());
  }

  private static MutantDetails.Point point(JsonValue value) {
    return new MutantDetails.Point(value.get("line").integer(1), value.get("column").integer(1));
  }

  private static Status status(JsonValue value) {
    for (Status status : Status.values()) {
      if (status.word().equals(value.text())) {
        return status;
      }
    }
    throw new Mismatch(value, "this status is unknown");
  }

  private static RunError fault(JsonValue value) {
    return new RunError(
        value.get("file").text(),
        value.get("line").integer(0),
        value.get("message").text(),
        value.get("exitCode").integer(0, HIGHEST_EXIT_CODE));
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
    return new CommitSummary(
        value.has("id") ? value.get("id").text() : null,
        value.get("subject").text(),
        value.get("author").text(),
        List.of());
  }

  private static Problem malformed(String name, int line, int column, String what) {
    String place = name + ":" + Math.max(1, line) + ":" + Math.max(1, column);
    return new Problem(Problem.Kind.SYNTAX, place + ": not a report of edith: " + what).hint(HINT);
  }
}
