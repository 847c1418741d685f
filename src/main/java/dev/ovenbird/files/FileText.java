package dev.ovenbird.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ovenbird.text.BadInputException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's bytes as text, whichever way they were encoded. */
record FileText(String name, String text, List<String> warnings) {

  private static final int MAX_BYTES = 1 << 30;
  private static final int HEAD_BYTES = 512;
  private static final char UNDECODED = '\ufffd';

  static FileText read(Path path, @Nullable Charset encoding) {
    String name = path.toString();
    if (!Files.exists(path)) {
      throw new BadInputException(name + ": no such file. Check the name and the directory.");
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(name + " is a directory. Name a CSV file in it.");
    }
    // Unlike a channel's stream, this one also reads pipes such as <(command).
    try (InputStream in = new FileInputStream(path.toFile())) {
      if (Files.size(path) > MAX_BYTES) {
        throw tooLarge(name);
      }
      return read(name, in, encoding);
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  static FileText read(String name, InputStream stream, @Nullable Charset encoding) {
    try {
      InputStream in = new BufferedInputStream(stream);
      in.mark(HEAD_BYTES);
      String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
      in.reset();
      refuseOtherFormats(name, head);
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw tooLarge(name);
      }
      Charset marked = markedEncoding(head);
      return decode(name, bytes, marked != null ? marked : encoding);
    } catch (IOException failure) {
      throw unreadable(name, failure);
    }
  }

  private static void refuseOtherFormats(String name, String head) {
    if (head.startsWith("PK\3\4") || head.startsWith("\320\317\21\340")) {
      throw new BadInputException(name + " is a workbook or an archive. Save the sheet as CSV.");
    }
    if (head.startsWith("\37\213")) {
      throw new BadInputException(name + " is compressed. Unpack it, or pipe it through gunzip.");
    }
    if (head.startsWith("%PDF") || head.startsWith("\211PNG") || head.startsWith("\0\0\0\0")) {
      throw new BadInputException(name + " is not a text file. Save the jobs as CSV.");
    }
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

  private static BadInputException tooLarge(String name) {
    return new BadInputException(name + " is larger than the limit of 1 GiB. Split it.");
  }

  private static BadInputException unreadable(String name, IOException failure) {
    return new BadInputException(name + " cannot be read: " + failure.getMessage(), failure);
  }
}
