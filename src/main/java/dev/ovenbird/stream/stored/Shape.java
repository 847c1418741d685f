package dev.ovenbird.stream.stored;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/** How one Java type is written as Avro. */
record Shape(Schema schema, Writer writer, Reader reader) {

  interface Writer {
    void write(Object value, Encoder out) throws IOException;
  }

  interface Reader {
    Object read(Decoder in) throws IOException;
  }
}
