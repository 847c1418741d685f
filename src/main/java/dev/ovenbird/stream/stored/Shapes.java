package dev.ovenbird.stream.stored;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * Derives Avro from records and sealed interfaces, which Avro's own reflection cannot construct. It
 * spares each stored record a generated twin and a mapping in both directions.
 */
final class Shapes {

  private static final Schema NULL = Schema.create(Schema.Type.NULL);

  private final Map<Type, Shape> known = new HashMap<>();

  Shapes() {
    Shape whole =
        primitive(Schema.Type.LONG, (value, out) -> out.writeLong((Long) value), Decoder::readLong);
    known.put(long.class, whole);
    known.put(Long.class, whole);
    known.put(OptionalLong.class, optionalLong(whole));
    known.put(
        int.class,
        primitive(
            Schema.Type.INT, (value, out) -> out.writeInt((Integer) value), Decoder::readInt));
    known.put(
        double.class,
        primitive(
            Schema.Type.DOUBLE,
            (value, out) -> out.writeDouble((Double) value),
            Decoder::readDouble));
    known.put(
        boolean.class,
        primitive(
            Schema.Type.BOOLEAN,
            (value, out) -> out.writeBoolean((Boolean) value),
            Decoder::readBoolean));
    known.put(
        String.class,
        primitive(
            Schema.Type.STRING,
            (value, out) -> out.writeString((String) value),
            Decoder::readString));
    known.put(
        ByteBuffer.class,
        primitive(
            Schema.Type.BYTES,
            (value, out) -> out.writeBytes((ByteBuffer) value),
            in -> in.readBytes(null)));
  }

  Shape of(Type type) {
    Shape shape = known.get(type);
    if (shape == null) {
      shape = derive(type);
      known.put(type, shape);
    }
    return shape;
  }

  private Shape derive(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Shape element = of(arguments[arguments.length - 1]);
      if (generic.getRawType().equals(Optional.class)) {
        return optional(element);
      } else if (generic.getRawType().equals(List.class)) {
        return list(element);
      } else if (generic.getRawType().equals(Map.class) && arguments[0].equals(String.class)) {
        return map(element);
      }
    } else if (type instanceof Class<?> plain) {
      if (plain.isEnum()) {
        return enumeration(plain);
      } else if (plain.isRecord()) {
        return record(plain);
      } else if (plain.isSealed()) {
        return union(plain);
      }
    }
    throw new IllegalArgumentException(type + " has no stored form");
  }

  private static Shape primitive(Schema.Type type, Shape.Writer writer, Shape.Reader reader) {
    return new Shape(Schema.create(type), writer, reader);
  }

  private static Shape optionalLong(Shape whole) {
    return new Shape(
        Schema.createUnion(NULL, whole.schema()),
        (value, out) -> {
          OptionalLong number = (OptionalLong) value;
          out.writeIndex(number.isPresent() ? 1 : 0);
          if (number.isPresent()) {
            out.writeLong(number.getAsLong());
          }
        },
        in -> in.readIndex() == 0 ? OptionalLong.empty() : OptionalLong.of(in.readLong()));
  }

  private static Shape optional(Shape element) {
    return new Shape(
        Schema.createUnion(NULL, element.schema()),
        (value, out) -> {
          Optional<?> optional = (Optional<?>) value;
          out.writeIndex(optional.isPresent() ? 1 : 0);
          if (optional.isPresent()) {
            element.writer().write(optional.get(), out);
          }
        },
        in -> in.readIndex() == 0 ? Optional.empty() : Optional.of(element.reader().read(in)));
  }

  private static Shape list(Shape element) {
    return new Shape(
        Schema.createArray(element.schema()),
        (value, out) -> {
          List<?> items = (List<?>) value;
          out.writeArrayStart();
          out.setItemCount(items.size());
          for (Object item : items) {
            out.startItem();
            element.writer().write(item, out);
          }
          out.writeArrayEnd();
        },
        in -> {
          List<Object> items = new ArrayList<>();
          for (long count = in.readArrayStart(); count > 0; count = in.arrayNext()) {
            for (long i = 0; i < count; i++) {
              items.add(element.reader().read(in));
            }
          }
          return items;
        });
  }

  private static Shape map(Shape element) {
    return new Shape(
        Schema.createMap(element.schema()),
        (value, out) -> {
          Map<?, ?> entries = (Map<?, ?>) value;
          out.writeMapStart();
          out.setItemCount(entries.size());
          for (Map.Entry<?, ?> entry : entries.entrySet()) {
            out.startItem();
            out.writeString((String) entry.getKey());
            element.writer().write(entry.getValue(), out);
          }
          out.writeMapEnd();
        },
        in -> {
          Map<String, Object> entries = new HashMap<>();
          for (long count = in.readMapStart(); count > 0; count = in.mapNext()) {
            for (long i = 0; i < count; i++) {
              entries.put(in.readString(), element.reader().read(in));
            }
          }
          return entries;
        });
  }

  private static Shape enumeration(Class<?> type) {
    List<?> constants = List.of(type.getEnumConstants());
    List<String> symbols = constants.stream().map(Object::toString).toList();
    return new Shape(
        Schema.createEnum(name(type), null, null, symbols),
        (value, out) -> out.writeEnum(constants.indexOf(value)),
        in -> constants.get(in.readEnum()));
  }

  /** Wrapped in a record, since Avro allows no union directly within an optional's. */
  private Shape union(Class<?> type) {
    List<Class<?>> kinds =
        Arrays.stream(type.getPermittedSubclasses())
            .sorted(Comparator.comparing(Shapes::name))
            .toList();
    List<Shape> shapes = kinds.stream().map(this::of).toList();
    var choice = Schema.createUnion(shapes.stream().map(Shape::schema).toList());
    return new Shape(
        Schema.createRecord(name(type), null, null, false, List.of(new Schema.Field("is", choice))),
        (value, out) -> {
          int index = 0;
          while (!kinds.get(index).isInstance(value)) {
            index++;
          }
          out.writeIndex(index);
          shapes.get(index).writer().write(value, out);
        },
        in -> shapes.get(in.readIndex()).reader().read(in));
  }

  private Shape record(Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    var accessors = new Method[components.length];
    var shapes = new Shape[components.length];
    var types = new Class<?>[components.length];
    List<Schema.Field> fields = new ArrayList<>();
    for (int i = 0; i < components.length; i++) {
      accessors[i] = components[i].getAccessor();
      accessors[i].setAccessible(true);
      shapes[i] = of(components[i].getGenericType());
      types[i] = components[i].getType();
      fields.add(new Schema.Field(components[i].getName(), shapes[i].schema()));
    }
    Constructor<?> canonical =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(constructor -> Arrays.equals(constructor.getParameterTypes(), types))
            .findFirst()
            .orElseThrow();
    canonical.setAccessible(true);
    return new Shape(
        Schema.createRecord(name(type), null, null, false, fields),
        (value, out) -> writeFields(value, accessors, shapes, out),
        in -> readFields(canonical, shapes, in));
  }

  private static void writeFields(Object value, Method[] accessors, Shape[] shapes, Encoder out)
      throws IOException {
    try {
      for (int i = 0; i < shapes.length; i++) {
        shapes[i].writer().write(accessors[i].invoke(value), out);
      }
    } catch (ReflectiveOperationException e) {
      throw new IOException("cannot take apart a " + value.getClass().getSimpleName(), e);
    }
  }

  private static Object readFields(Constructor<?> canonical, Shape[] shapes, Decoder in)
      throws IOException {
    var values = new Object[shapes.length];
    for (int i = 0; i < shapes.length; i++) {
      values[i] = shapes[i].reader().read(in);
    }
    try {
      return canonical.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IOException("cannot rebuild a " + canonical.getName(), e);
    }
  }

  private static String name(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return (outer == null ? "" : storedName(outer)) + storedName(type);
  }

  /** Format 1 orders a union's branches by these names, so they outlive a renamed class. */
  private static String storedName(Class<?> type) {
    return switch (type.getSimpleName()) {
      case "RoutedInput" -> "Parcel";
      case "JobCommand" -> "Order";
      case "MachinePool" -> "Floor";
      case "LineStatus" -> "Agenda";
      case "TentativeBatch" -> "Envelope";
      case "QueuedJob" -> "Waiting";
      case "BatchPart" -> "Load";
      default -> type.getSimpleName();
    };
  }
}
