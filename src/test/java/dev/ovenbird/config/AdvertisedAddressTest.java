package dev.ovenbird.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpRequest;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdvertisedAddressTest {

  private final AdvertisedAddress advertised =
      new AdvertisedAddress(
          host ->
              switch (host.orElse("this host")) {
                case "this host" -> InetAddress.getByAddress(new byte[] {127, 0, 0, 2});
                case "plant_ovenbird_1" -> InetAddress.getByAddress(new byte[] {127, 0, 0, 3});
                default -> throw new UnknownHostException(host.orElseThrow());
              });

  @ParameterizedTest
  @CsvSource({
    "ovenbird-0.ovenbird:80, 0.0.0.0, ovenbird-0.ovenbird:80",
    "[::1]:80, 0.0.0.0, [::1]:80",
    "plant_ovenbird_1:80, 0.0.0.0, 127.0.0.3:80",
    ", plant_ovenbird_1, 127.0.0.3:8080",
    ", 0.0.0.0, 127.0.0.2:8080"
  })
  void itIsOneThatAPeerCanCall(String chosen, String listenHost, String expected) {
    String address = advertised.of(Optional.ofNullable(chosen), listenHost, 8080);

    assertThat(address).isEqualTo(expected);
    assertThat(HttpRequest.newBuilder(URI.create("http://" + address)).build().uri())
        .hasAuthority(expected);
  }

  @Test
  void aNameWithAnUnderscoreMustResolve() {
    assertThatThrownBy(() -> advertised.of(Optional.of("no_such:80"), "0.0.0.0", 8080))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("no_such", "http.advertised", "underscores");
  }
}
