package dev.ovenbird.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.List;
import javax.net.ssl.SSLHandshakeException;
import org.apache.avro.AvroTypeException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

/** Failures in the shapes that another serde gives them. */
class SerdeFaultsTest {

  /** Has the name and the accessor of Confluent's class. */
  public static final class RestClientException extends Exception {
    private static final long serialVersionUID = 1;
    private final int code;

    RestClientException(int code) {
      this.code = code;
    }

    public int getErrorCode() {
      return code;
    }
  }

  @Test
  void theseAreNotTheRecordsFault() {
    assertThat(
            List.of(
                wrapped(new ConnectException()),
                wrapped(new UnknownHostException()),
                wrapped(new SSLHandshakeException("closed").initCause(new EOFException())),
                wrapped(new IOException("not JSON")),
                wrapped(new RestClientException(50005)),
                wrapped(new SecurityException("class not trusted")),
                new TimeoutException(),
                new AuthenticationException("401"),
                new IllegalStateException("not configured")))
        .allMatch(SerdeFaults::isOutage);
  }

  @Test
  void theseAre() {
    assertThat(
            List.of(
                new SerializationException("Unknown magic byte!"),
                wrapped(new EOFException()),
                wrapped(new AvroTypeException("missing field")),
                wrapped(new ArrayIndexOutOfBoundsException(7)),
                wrapped(new RestClientException(40403))))
        .noneMatch(SerdeFaults::isOutage);
  }

  private static Throwable wrapped(Throwable cause) {
    return new SerializationException("Error deserializing", cause);
  }
}
