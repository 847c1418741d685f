package dev.ovenbird.files.time;

/** The order of day, month and year in a date of three numbers. */
public enum DateOrder {
  DMY,
  MDY,
  YMD
}
