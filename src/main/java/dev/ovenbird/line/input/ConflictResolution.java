package dev.ovenbird.line.input;

/** A person says that the open conflicts of a batch have been dealt with. */
public record ConflictResolution(String batchId) implements Input {}
