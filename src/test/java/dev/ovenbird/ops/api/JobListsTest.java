package dev.ovenbird.ops.api;

import static dev.ovenbird.ops.StagedInstance.DAWN;
import static dev.ovenbird.ops.StagedInstance.HOUR;
import static dev.ovenbird.ops.StagedInstance.job;
import static dev.ovenbird.ops.StagedInstance.machines;
import static dev.ovenbird.ops.Web.encoded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ovenbird.line.input.JobCommand;
import dev.ovenbird.ops.StagedInstance;
import dev.ovenbird.ops.Web;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The routes that list jobs: the queue, the search and the next loads. */
class JobListsTest {

  private static final long LATER = DAWN + 5 * HOUR;

  @AutoClose private final StagedInstance here = new StagedInstance();
  @AutoClose private final StagedInstance there = new StagedInstance();

  @Test
  void pagesCoverTheQueueOnceWhateverTheIdsAndWhoeverIsAsked() throws Exception {
    there.play("a/b", machines(1), job("last", LATER + HOUR, HOUR, 1, LATER));
    Web.AWKWARD_IDS.forEach(id -> there.play("a/b", job(id, LATER, HOUR, 1, LATER)));
    here.heldBy("a/b", there);

    List<List<String>> pages = pages("/api/lines/a%2Fb/waiting?limit=1");

    assertThat(pages).allMatch(page -> page.size() == 1).endsWith(List.of("last"));
    assertThat(pages.stream().flatMap(List::stream))
        .doesNotHaveDuplicates()
        .containsAll(Web.AWKWARD_IDS);
  }

  @Test
  void aFilterReachesJobsBehindTheFrontOfALongQueue() throws Exception {
    for (int i = 0; i < LineMapper.MAX_QUEUED_JOBS_READ; i++) {
      here.apply("kiln", job("j" + i, LATER, HOUR, 1, LATER + 9 * HOUR));
    }
    here.play(
        "kiln",
        machines(1),
        job("x-high", LATER, HOUR, 2, LATER + 9 * HOUR),
        job("x-late", LATER, HOUR, 1, LATER));

    assertThat(pages("/api/lines/kiln/waiting?only=blocked"))
        .containsExactly(List.of(), List.of("x-high"));
    assertThat(pages("/api/lines/kiln/waiting?only=late"))
        .containsExactly(List.of(), List.of("x-late"));
    assertThat(here.web.json("/api/lines/kiln/waiting").get("jobs")).hasSize(100);
  }

  @Test
  void aSearchForgivesCaseAndPutsTheLikeliestFirst() throws Exception {
    there.play("kiln", machines(1), new JobCommand.Cancel("A-LOT-41", 0));
    for (String id : List.of("LOT-410", "LOT-41", "lot-41", "LOT-42", "Größe-Ö")) {
      there.play("kiln", job(id, LATER, HOUR, 1, LATER));
    }
    here.heldBy("kiln", there);

    assertThat(pages("/api/lines/kiln/jobs?find=lot-41"))
        .containsExactly(List.of("lot-41", "LOT-41", "LOT-410", "A-LOT-41"));
    assertThat(pages("/api/lines/kiln/jobs?find=" + encoded("SSE-o\u0308")))
        .containsExactly(List.of("Größe-Ö"));
    assertThat(pages("/api/lines/kiln/jobs?find=" + encoded(".*"))).containsExactly(List.of());
  }

  @Test
  void aSearchGoesSliceBySliceButHasTheExactIdAtOnce() throws Exception {
    IntStream.range(0, JobSearch.MAX_JOBS_READ)
        .forEach(i -> here.apply("kiln", job("j" + i, LATER, HOUR, 1, LATER)));
    here.apply("kiln", job("z", LATER, HOUR, 1, LATER), job("x-z", LATER, HOUR, 1, LATER));

    assertThat(pages("/api/lines/kiln/jobs?find=z")).containsExactly(List.of("z"), List.of("x-z"));
    JsonNode many = here.web.json("/api/lines/kiln/jobs?find=J");
    assertThat(many.get("matchCount").asInt()).isEqualTo(JobSearch.MAX_JOBS_READ);
    assertThat(many.get("jobs")).hasSize(JobMapper.MAX_JOBS_NAMED);
  }

  @Test
  void theNextLoadsAreFewAndAHugeOneIsCutButCounted() throws Exception {
    for (int i = 0; i <= NextLoads.MAX_JOBS_LISTED; i++) {
      here.apply("kiln", job("j" + i, DAWN, HOUR, 1, DAWN + HOUR));
    }
    for (int i = 1; i <= 5; i++) {
      here.apply("kiln", job("k" + i, DAWN + 2L * i * HOUR, HOUR, 1, DAWN + (2L * i + 1) * HOUR));
    }
    here.play("kiln", machines(1));

    JsonNode loads = here.web.json("/api/lines/kiln/loads").get("loads");

    assertThat(loads.findValuesAsText("batchId")).containsExactly("B1", "null", "null");
    assertThat(loads.findValuesAsText("jobCount")).containsExactly("2001", "1", "1");
    assertThat(loads.findValues("jobId")).hasSize(NextLoads.MAX_JOBS_LISTED);
    assertThat(here.web.json("/api/lines/kiln/loads?machine=M2").get("loads")).isEmpty();
  }

  @Test
  void aBadParameterIsRefusedByName() throws Exception {
    here.play("kiln", machines(1));
    for (String query :
        List.of(
            "limit=0",
            "limit=1001",
            "limit=x",
            "only=big",
            "from=x",
            "from=" + "9".repeat(20) + ":a")) {
      assertThat(here.web.json("/api/lines/kiln/waiting?" + query, 400).get("error").asText())
          .startsWith(query.substring(0, query.indexOf('=')) + " is ");
    }
    assertThat(here.web.json("/api/lines/kiln/jobs", 400).get("error").asText())
        .startsWith("find is missing");
  }

  /** The job ids of each answer, following {@code next} to the end. */
  private List<List<String>> pages(String path) throws Exception {
    List<List<String>> pages = new ArrayList<>();
    JsonNode page = here.web.json(path);
    while (true) {
      pages.add(page.findValuesAsText("jobId"));
      if (page.get("next").isNull()) {
        return pages;
      }
      assertThat(pages).as("the pages end").hasSizeLessThan(50);
      page = here.web.json(path + "&from=" + encoded(page.get("next").asText()));
    }
  }
}
