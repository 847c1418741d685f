package dev.ovenbird.files.table;

import dev.ovenbird.text.BadInputException;
import java.util.List;

/** Bad input that would go away if one of the given columns were not read. */
public final class BadColumnException extends BadInputException {

  private static final long serialVersionUID = 1L;

  private final transient List<Column> columns;

  public BadColumnException(String message, Column... columns) {
    super(message);
    this.columns = List.of(columns);
  }

  public List<Column> columns() {
    return columns;
  }
}
