package dev.ovenbird.files.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.text.BadInputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's bytes as text, whichever way they were encoded. */
public record FileText(String name, String text, List<String> warnings) {

  private static final char UNDECODED = '\ufffd';

  /** Decodes by the file's own byte-order mark, else by the given encoding, else by a guess. */
  public static FileText of(FileBytes file, @Nullable Charset encoding) {
    Charset marked = markedEncoding(file.head());
    return decode(file.name(), file.bytes(), marked != null ? marked : encoding);
  }

  /** What a byte-order mark says, or the zero bytes that UTF-16 puts beside Latin letters. */
  private static @Nullable Charset markedEncoding(String head) {
    if (head.startsWith("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    }
    if (head.startsWith("\377\376") || head.startsWith("\376\377")) {
      return head.charAt(0) == '\377' ? UTF_16LE : UTF_16BE;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length() / 4) {
      return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
    return null;
  }

  private static FileText decode(String name, byte[] bytes, @Nullable Charset encoding) {
    String text = new String(bytes, encoding == null ? UTF_8 : encoding);
    int undecoded = text.indexOf(UNDECODED);
    if (undecoded < 0) {
      return new FileText(name, withoutMark(text), List.of());
    }
    String place = name + " row " + text.substring(0, undecoded + 1).lines().count();
    if (encoding != null) {
      throw new BadInputException(
          "%s is not valid %s. Correct --encoding, or save the file as CSV UTF-8."
              .formatted(place, encoding));
    }
    String mended = decodeWithStrayBytes(bytes);
    String warning =
        place
            + " is not UTF-8, so its letters were read as windows-1252."
            + " If ids look wrong, name the code page with --encoding.";
    return new FileText(
        name, withoutMark(mended), mended.equals(text) ? List.of() : List.of(warning));
  }

  /** UTF-8 where that is valid, and the commonest Windows code page for each other byte. */
  private static String decodeWithStrayBytes(byte[] bytes) {
    Charset codePage = Charset.forName("windows-1252");
    CharsetDecoder utf8 = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (utf8.decode(in, out, true).isError()) {
      byte stray = in.get();
      char letter = new String(new byte[] {stray}, codePage).charAt(0);
      // The code page leaves five bytes undefined. They stay distinct, so that ids do.
      out.put(letter == UNDECODED ? (char) Byte.toUnsignedInt(stray) : letter);
    }
    return out.flip().toString();
  }

  private static String withoutMark(String text) {
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }
}
