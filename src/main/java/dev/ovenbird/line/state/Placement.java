package dev.ovenbird.line.state;

import dev.ovenbird.line.input.JobCommand;

/**
 * A job's place in one batch. It ends when the batch is revoked or the job fails there.
 *
 * @param carried the revision that the batch was assigned
 * @param stage ASSIGNED, RUNNING or DONE
 */
public record Placement(String batchId, JobCommand.Submit carried, JobRecord.Stage stage) {}
