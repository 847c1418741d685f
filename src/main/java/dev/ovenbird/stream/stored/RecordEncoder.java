package dev.ovenbird.stream.stored;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * Avro's writer for generated classes, less two costs that would double its time: it looks for
 * logical types, which stored records do not use, and it tells null from a value by name. It keeps
 * its buffer, so each thread needs its own.
 */
final class RecordEncoder extends SpecificDatumWriter<IndexedRecord> {

  private final Buffer buffer = new Buffer();
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(buffer, null);

  RecordEncoder() {
    super(new SpecificData());
    getSpecificData().setCustomCoders(true);
  }

  /** The version byte and then the record. After a failure this encoder must not be used again. */
  byte[] encode(int version, IndexedRecord record) throws IOException {
    buffer.write(version);
    write(record.getSchema(), record, encoder);
    encoder.flush();
    return buffer.drain();
  }

  @Override
  protected void write(Schema schema, Object datum, Encoder out) throws IOException {
    writeWithoutConversion(schema, datum, out);
  }

  @Override
  protected void writeField(Object record, Schema.Field field, Encoder out, Object state)
      throws IOException {
    write(field.schema(), ((IndexedRecord) record).get(field.pos()), out);
  }

  @Override
  protected int resolveUnion(Schema union, Object datum) {
    List<Schema> branches = union.getTypes();
    if (branches.size() == 2 && branches.get(0).getType() == Schema.Type.NULL) {
      return datum == null ? 0 : 1;
    }
    return super.resolveUnion(union, datum);
  }

  /** Unlike the JDK's, it takes no lock. */
  private static final class Buffer extends OutputStream {
    private byte[] bytes = new byte[1024];
    private int size;

    @Override
    public void write(int oneByte) {
      makeRoom(1);
      bytes[size++] = (byte) oneByte;
    }

    @Override
    public void write(byte[] source, int offset, int length) {
      makeRoom(length);
      System.arraycopy(source, offset, bytes, size, length);
      size += length;
    }

    byte[] drain() {
      byte[] written = Arrays.copyOf(bytes, size);
      size = 0;
      return written;
    }

    private void makeRoom(int length) {
      if (size + length > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (size + length));
      }
    }
  }
}
