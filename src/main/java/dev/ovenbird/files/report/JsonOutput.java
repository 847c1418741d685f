package dev.ovenbird.files.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import dev.ovenbird.files.TimeScale;
import dev.ovenbird.model.Batch;
import dev.ovenbird.model.Job;
import dev.ovenbird.model.Outcome;
import dev.ovenbird.solver.Solution;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;

/** The report for programs. It is streamed, since a plan may hold millions of ids. */
final class JsonOutput {

  private final Report report;
  private final TimeScale scale;
  private final TimeFormatter terms;
  private final JsonGenerator json;

  private JsonOutput(Report report, JsonGenerator json) {
    this.report = report;
    this.scale = report.file().scale();
    this.terms = new TimeFormatter(scale, report.plan());
    this.json = json;
  }

  static void write(Report report, Writer out) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();
    try (JsonGenerator json = factory.createGenerator(out).setPrettyPrinter(new Layout())) {
      new JsonOutput(report, json).writeReport();
    }
    out.write('\n');
  }

  private void writeReport() throws IOException {
    json.writeStartObject();
    writeAmount("objective", report.outcome().objective());
    if (report.source() instanceof Report.Solved solved) {
      Solution solution = solved.solution();
      writeAmount("lowerBound", solution.lowerBound());
      writeAmount("tolerance", solution.tolerance());
      json.writeBooleanField("certified", solution.certified());
      writeIds("witness", solution.witness());
      json.writeNumberField("solveMillis", BigDecimal.valueOf(solved.took().toNanos() / 1000, 3));
    }
    writeIfPresent("worstJob", report.outcome().worstJob().map(Job::id));
    writeFigures(report.outcome());
    if (report.source() instanceof Report.Ran ran) {
      json.writeStringField("policy", ran.byRule() ? "fifo" : "ovenbird");
      json.writeNumberField("notice", scale.number(ran.notice()));
      Outcome rule = report.ruleOutcome();
      json.writeObjectFieldStart("shopFloorRule");
      writeAmount("objective", rule.objective());
      writeFigures(rule);
      json.writeEndObject();
    }
    writeIfPresent("unit", terms.unit());
    writeIfPresent("origin", terms.timestamp(0));
    json.writeArrayFieldStart("batches");
    for (Batch batch : report.plan().batches()) {
      json.writeStartObject();
      json.writeNumberField("machine", batch.machine());
      writeTime("start", batch.start());
      writeTime("end", batch.end());
      writeIds("jobs", batch.jobs());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private void writeFigures(Outcome outcome) throws IOException {
    if (report.instance().dated()) {
      json.writeNumberField("lateJobs", outcome.lateJobs());
      json.writeNumberField(
          "totalTardiness", scale.number(new BigDecimal(outcome.totalTardiness())));
    }
    json.writeNumberField("meanFlow", scale.number(rounded(outcome.meanFlow())));
    json.writeNumberField("utilisation", rounded(outcome.utilisation()));
  }

  private void writeAmount(String name, long ticks) throws IOException {
    json.writeNumberField(name, scale.number(ticks));
  }

  private void writeTime(String name, long ticks) throws IOException {
    Optional<String> timestamp = terms.timestamp(ticks);
    if (timestamp.isPresent()) {
      json.writeStringField(name, timestamp.get());
    } else {
      writeAmount(name, ticks);
    }
  }

  private void writeIds(String name, List<Job> jobs) throws IOException {
    json.writeArrayFieldStart(name);
    for (Job job : jobs) {
      json.writeString(job.id());
    }
    json.writeEndArray();
  }

  private void writeIfPresent(String name, Optional<String> text) throws IOException {
    if (text.isPresent()) {
      json.writeStringField(name, text.get());
    }
  }

  private static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).setScale(4, RoundingMode.HALF_EVEN).stripTrailingZeros();
  }

  /** One line for each figure and each batch, so that grep and diff work. */
  private static final class Layout extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(json.getOutputContext().getParent().inRoot() ? ",\n " : ", ");
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
      json.writeRaw(inBatches(json) ? "\n  " : "");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(inBatches(json) ? ",\n  " : ", ");
    }

    private static boolean inBatches(JsonGenerator json) {
      return "batches".equals(json.getOutputContext().getParent().getCurrentName());
    }
  }
}
