package dev.millrace.connectors.jdbc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseTest {
  @ParameterizedTest
  @CsvSource({
    "jdbc:mysql://db:3306/shop?user=ann&password=secret, jdbc:mysql://db:3306/shop",
    "jdbc:mysql://db:3306?user=ann&password=se@cret,     jdbc:mysql://db:3306",
    "jdbc:mysql://db:3306;password=se@cret,              jdbc:mysql://db:3306",
    "jdbc:mysql://ann:se/cr@et@db/shop?useSsl=true,      jdbc:mysql://db/shop",
    "jdbc:mysql://ann:se?cr;et@db/shop,                  jdbc:mysql://db/shop"
  })
  void theAddressInAMessageHoldsNoPartOfAPassword(String url, String address) {
    assertThat(Database.addressIn(url)).isEqualTo(address);
  }
}
