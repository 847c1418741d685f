package dev.ovenbird.line.state;

import java.util.List;

/** The jobs of one part of a firm batch. Parts keep every record small. */
public record BatchPart(List<String> jobIds) {

  public BatchPart {
    jobIds = List.copyOf(jobIds);
  }

  public static TableKey key(String batchId, int part) {
    return new TableKey(part, batchId);
  }
}
