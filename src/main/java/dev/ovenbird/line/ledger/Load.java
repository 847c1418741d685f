package dev.ovenbird.line.ledger;

import java.util.List;

/** The jobs of one part of a firm batch. Parts keep every record small. */
public record Load(List<String> jobIds) {

  public Load {
    jobIds = List.copyOf(jobIds);
  }

  public static Place place(String batchId, int part) {
    return new Place(part, batchId);
  }
}
