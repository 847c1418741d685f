package dev.ovenbird.files.table;

import java.util.List;

/**
 * Where one table is to be found.
 *
 * @param grids the ways to split it into cells; its header shows which is right
 * @param warnings what the user should know of how it was decoded or chosen
 */
public record TableSource(String name, List<Grid> grids, List<String> warnings) {

  public static TableSource of(FileText file) {
    return new TableSource(file.name(), CsvGrid.candidates(file), file.warnings());
  }

  public static TableSource of(Grid sheet) {
    return new TableSource(sheet.name(), List.of(sheet), List.of());
  }

  public boolean isEmpty() {
    return grids.isEmpty()
        || grids.stream().allMatch(grid -> grid.separator().isEmpty() && hasNoCells(grid));
  }

  private static boolean hasNoCells(Grid sheet) {
    return sheet.head().size() < Grid.HEAD_ROWS
        && sheet.head().stream().allMatch(row -> row.width() == 0);
  }
}
