package dev.millrace.service.internal.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;

/** The file that {@code --config} names, for a service and for the command line. */
public final class PropertiesFile {
  private PropertiesFile() {}

  /**
   * Reads Java properties in UTF-8, with or without a byte order mark, into a new map.
   *
   * @throws IllegalArgumentException if a Unicode escape is malformed
   */
  public static Map<String, String> read(Path file) throws IOException {
    Properties loaded = new Properties();
    loaded.load(new StringReader(Files.readString(file).replaceFirst("^\uFEFF", "")));
    Map<String, String> properties = new HashMap<>();
    loaded.stringPropertyNames().forEach(key -> properties.put(key, loaded.getProperty(key)));
    return properties;
  }
}
