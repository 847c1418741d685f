package dev.ovenbird.line.input;

/** Something that a line must apply, ignore as a resend, or reject. */
public sealed interface Input
    permits Definition, JobCommand, BatchReport, MachineNotice, ConflictResolution {}
