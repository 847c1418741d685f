package dev.ovenbird.config;

import java.util.List;

/** The names of the topics under one prefix, for the service with this application id. */
public record Topics(String prefix, String applicationId) {

  public String lines() {
    return prefix + ".lines";
  }

  public String jobs() {
    return prefix + ".jobs";
  }

  public String reports() {
    return prefix + ".machine-reports";
  }

  public List<String> inputs() {
    return List.of(lines(), jobs(), reports());
  }

  public String updates() {
    return prefix + ".schedule-updates";
  }

  public String assignments() {
    return prefix + ".assignments";
  }

  public String status() {
    return prefix + ".job-status";
  }

  public String rejections() {
    return prefix + ".rejections";
  }

  /** The internal topic that brings each line's events together. Kafka Streams creates it. */
  public String rekey() {
    return applicationId + "-by-line-repartition";
  }
}
