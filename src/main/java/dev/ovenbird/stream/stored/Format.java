package dev.ovenbird.stream.stored;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * The stored form of one kind of record: a version byte, then Avro. It needs no registry. The
 * schema follows from the record's components, and a test holds it to the released one.
 */
public final class Format<V> {

  private static final byte VERSION = 1;

  private static final Shapes SHAPES = new Shapes();

  private static final ClassValue<Format<?>> FORMATS =
      new ClassValue<>() {
        @Override
        protected Format<?> computeValue(Class<?> kind) {
          synchronized (SHAPES) {
            return new Format<>(kind, SHAPES.of(kind));
          }
        }
      };

  /** Every event is written several times, so each thread keeps its buffers. */
  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private static final class Scratch {
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
  }

  private final Class<V> kind;
  private final Shape shape;

  private Format(Class<V> kind, Shape shape) {
    this.kind = kind;
    this.shape = shape;
  }

  @SuppressWarnings("unchecked") // FORMATS makes each format from its own key.
  public static <V> Format<V> of(Class<V> kind) {
    return (Format<V>) FORMATS.get(kind);
  }

  public Schema schema() {
    return shape.schema();
  }

  public byte[] write(V value) {
    Scratch scratch = SCRATCH.get();
    try {
      scratch.bytes.reset();
      scratch.bytes.write(VERSION);
      shape.writer().write(value, scratch.encoder);
      scratch.encoder.flush();
      return scratch.bytes.toByteArray();
    } catch (IOException e) {
      SCRATCH.remove();
      throw new UncheckedIOException(e);
    }
  }

  public V read(byte[] bytes) {
    if (bytes[0] != VERSION) {
      throw new IllegalStateException(
          "stored state has format version %d, and this release reads %d. Run a later release."
              .formatted(bytes[0], VERSION));
    }
    try {
      var decoder = DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null);
      return kind.cast(shape.reader().read(decoder));
    } catch (IOException e) {
      throw new UncheckedIOException("a stored " + kind.getSimpleName() + " is damaged", e);
    }
  }
}
