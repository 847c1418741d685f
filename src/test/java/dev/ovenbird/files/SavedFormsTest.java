package dev.ovenbird.files;

import static dev.ovenbird.files.Samples.read;
import static dev.ovenbird.files.Samples.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.ovenbird.model.Job;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file was saved, it holds the same jobs. */
class SavedFormsTest {

  private static final String HEADER = "id,release,processing,delivery,min_machine\n";
  private static final String ROWS = "Öfen,0,5400,0.5,1\nb,60,1200.25,600,2\n";
  private static final String CLEAN = HEADER + ROWS;
  private static final String GERMAN = CLEAN.replace(',', ';').replace('.', ',');
  private static final List<Job> JOBS =
      List.of(new Job("Öfen", 0, 540_000, 50, 1), new Job("b", 6000, 120_025, 60_000, 2));

  static Stream<Named<String>> forms() {
    return Stream.of(
        named("clean", CLEAN),
        named("Windows line ends", CLEAN.replace("\n", "\r\n")),
        named("old Mac line ends", CLEAN.replace('\n', '\r')),
        named("no last line end", CLEAN.strip()),
        named("tabs", CLEAN.replace(',', '\t')),
        named("bars", CLEAN.replace(',', '|')),
        named("semicolons", CLEAN.replace(',', ';')),
        named("decimal commas", GERMAN),
        named("thousands points", GERMAN.replace("5400", "5.400").replace("1200", "1.200")),
        named("thousands commas", CLEAN.replace("5400", "\"5,400\"")),
        named("thousands spaces", GERMAN.replace("1200", "1\u00a0200")),
        named("exponents", CLEAN.replace("5400", "5.400E+03")),
        named("whole numbers with a point", CLEAN.replace(",2\n", ",2.0\n")),
        named("full-width digits", CLEAN.replace("5400", "５４００")),
        named("durations", CLEAN.replace("5400", "1:30:00").replace("600", "PT10M")),
        named("a duration with a decimal comma", GERMAN.replace("5400", "1,5 h")),
        named("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        named("spaces before quotes", CLEAN.replaceAll("[^,\n]+", " \"$0\"")),
        named("spaces", CLEAN.replace(",", " , ")),
        named(
            "headings as words", "Job ID,Release Time,PROCESSING,Delivery ,Min. Machine\n" + ROWS),
        named("a title", "Processing\n\"Oven\" plan, week 3\n\n" + CLEAN),
        named("a line for Excel", "sep=;\n" + GERMAN),
        named("blank rows", CLEAN.replace("\n", "\n  \n,,,,\n")),
        named("a separator at the end", CLEAN.replace("\n", ",\n")),
        named("a code fence", "```csv\n" + CLEAN + "```\n"),
        named("a row of units", HEADER + ",(s),(s),(s),-\n" + ROWS),
        named("the header again", CLEAN.replace("\nb", "\n" + HEADER + "b")),
        named("separate accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void givesTheSameJobsWithoutAWarning(String text) {
    JobFile file = with().unit(Duration.ofSeconds(1)).jobs(text);
    assertThat(file.jobs()).isEqualTo(JOBS);
    assertThat(file.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void followsAByteOrderMark(String encoding) {
    assertThat(readBytes(("\ufeff" + CLEAN).getBytes(Charset.forName(encoding))).jobs())
        .isEqualTo(JOBS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void knowsUtf16WithoutAMark(String encoding) {
    assertThat(readBytes(CLEAN.getBytes(Charset.forName(encoding))).jobs()).isEqualTo(JOBS);
  }

  @Test
  void readsAWindowsCodePageAndSaysSo() {
    JobFile file = readBytes(CLEAN.getBytes(Charset.forName("windows-1252")));
    assertThat(file.jobs()).isEqualTo(JOBS);
    assertThat(file.warnings()).singleElement().asString().contains("row 2", "--encoding");
  }

  @Test
  void keepsUtf8BesideAStrayByte() {
    byte[] bytes = "id,processing\nÖ,1\n?,2\n".getBytes(UTF_8);
    bytes[bytes.length - 4] = (byte) 0xe9;
    assertThat(readBytes(bytes).jobs()).extracting(Job::id).containsExactly("Ö", "é");
  }

  @Test
  void readsTheCodePageItIsTold() {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(
            with()
                .encoding(cyrillic)
                .plant("id,processing\nПечь,1".getBytes(cyrillic))
                .file()
                .jobs())
        .extracting(Job::id)
        .containsExactly("Печь");
  }

  @Test
  void skipsATrueTotalButNotAJobOfThatName() {
    JobFile file = read(CLEAN + "Total,60,6600.25,600.5,9\n");
    assertThat(file.jobs()).isEqualTo(JOBS);
    assertThat(file.warnings()).singleElement().asString().contains("row 4", "totals");
    assertThat(read(CLEAN + "Total,0,5,0,1\n").jobs()).hasSize(3);
  }

  @Test
  void warnsOfColumnsThatItDoesNotHonour() {
    assertThat(read("size,processing,Colour\n3,5,x\n").warnings())
        .singleElement()
        .asString()
        .contains("size, Colour", "not honour", "--column NAME=");
    assertThat(read("id,processing,\na,1,5\n").warnings())
        .singleElement()
        .asString()
        .contains("number 3");
  }

  @Test
  void needsOnlyProcessing() {
    assertThat(read("processing\n5\n\n1,5\n").jobs())
        .containsExactly(new Job("1", 0, 50, 0, 1), new Job("2", 0, 15, 0, 1));
    assertThat(read(HEADER).jobs()).isEmpty();
  }

  private static JobFile readBytes(byte[] bytes) {
    return with().plant(bytes).file();
  }
}
