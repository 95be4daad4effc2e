package dev.edith.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class JUnitReportTest {
  private static Document xml(RunResult run) throws Exception {
    String xml = new JUnitReport().of(new RunSummary(run, null, false));
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)));
  }

  private static String at(Document xml, String path) throws Exception {
    return XPathFactory.newInstance().newXPath().evaluate(path, xml);
  }

  @Test
  void survivorsAreFailuresAndWhatWasNotJudgedIsAnError() throws Exception {
    Document xml = xml(Samples.everything());
    assertThat(at(xml, "concat(/*/@tests, ' ', /*/@failures, ' ', /*/@errors, ' ', /*/@skipped)"))
        .isEqualTo("11 2 3 2")
        .isEqualTo(
            at(
                xml,
                "concat(count(//testcase), ' ', count(//failure), ' ', count(//error), ' ',"
                    + " count(//skipped))"));
    assertThat(at(xml, "//testcase[@name='One too many']/failure[@type='survived']"))
        .contains("pool.scenario:9", "src/pool.c:2:15", Samples.DIFF);
    assertThat(at(xml, "count(//testcase[@name='Harmless']/*)")).isEqualTo("0");
    assertThat(at(xml, "//testsuite[@name='other.scenario']//error")).contains("does not exist");
  }

  @Test
  void anyCharacterLeavesItWellFormed() throws Exception {
    var all = new StringBuilder(Samples.AWKWARD);
    IntStream.range(0, 0x10000).forEach(c -> all.append((char) c).append(' '));
    assertThat(at(xml(Samples.filledWith(all.toString())), "//failure"))
        .contains("]]> &amp; <!--", "é😀", "\\x00", "\\xe9");
  }

  @Test
  void numbersIgnoreTheLocale() throws Exception {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("ar-EG"));
    try {
      assertThat(at(xml(Samples.everything()), "//testcase/@time")).isEqualTo("1.250");
    } finally {
      Locale.setDefault(before);
    }
  }
}
