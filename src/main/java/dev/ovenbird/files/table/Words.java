package dev.ovenbird.files.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The words of a name, by which names are compared whatever their case and punctuation. */
public final class Words {

  private Words() {}

  /**
   * The words of a text, in lower case. Any mark ends a word, and so does a capital in camelCase.
   */
  public static List<String> of(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
    List<String> words = new ArrayList<>();
    int from = 0;
    for (int i = 0; i <= plain.length(); i++) {
      boolean inWord = i < plain.length() && Character.isLetterOrDigit(plain.charAt(i));
      boolean newWord =
          inWord
              && i > from
              && Character.isUpperCase(plain.charAt(i))
              && Character.isLowerCase(plain.charAt(i - 1));
      if (!inWord || newWord) {
        if (i > from) {
          words.add(plain.substring(from, i).toLowerCase(Locale.ROOT));
        }
        from = inWord ? i : i + 1;
      }
    }
    return words;
  }

  /** The words run together, so that {@code Due date} and {@code due_date} are equal. */
  public static String joined(String text) {
    return String.join("", of(text));
  }
}
