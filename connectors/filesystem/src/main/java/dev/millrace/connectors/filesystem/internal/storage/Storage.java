package dev.millrace.connectors.filesystem.internal.storage;

import dev.millrace.runtime.connector.ConnectorOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A directory, or one file. Paths are relative to it and use '/'; the empty path is the root
 * itself. A failure that may pass is an {@link OutageException}.
 */
public interface Storage {
  /** A file or a directory. */
  record Entry(String path, boolean directory, long size, Instant modified) {
    public String name() {
      return path.substring(path.lastIndexOf('/') + 1);
    }
  }

  /** The storage that the options name. It is not touched yet. */
  static Storage of(ConnectorOptions options) {
    String path = options.required("path");
    S3Storage.Access access = new S3Storage.Access(options);
    Matcher url = Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]+):(/.*)").matcher(path);
    String scheme = url.matches() ? url.group(1).toLowerCase(Locale.ROOT) : "";
    if (scheme.matches("s3[ap]?")) {
      Matcher parts = Pattern.compile("//([^/]+)/?(.*)").matcher(url.group(2));
      if (!parts.matches()) {
        throw options.invalid("path", "must be like s3://bucket/directory");
      }
      return new S3Storage(parts.group(1), parts.group(2).replaceFirst("/+$", ""), access);
    } else if (!scheme.isEmpty() && !scheme.equals("file")) {
      throw options.invalid("path", "must be a local path, or start with file: or s3://");
    }
    try {
      return new LocalStorage(
          Path.of(scheme.isEmpty() ? path : url.group(2).replaceFirst("^//(localhost)?/", "/")));
    } catch (InvalidPathException e) {
      throw options.invalid("path", "is not a path: " + e.getReason());
    }
  }

  static String child(String directory, String name) {
    return directory.isEmpty() || name.isEmpty() ? directory + name : directory + "/" + name;
  }

  /** A path in full, as the user would write it. */
  String show(String path);

  /** Empty if there is nothing at the path. */
  Optional<Entry> find(String path) throws IOException;

  /** What a directory holds directly under names with a prefix; nothing if it is not there. */
  List<Entry> list(String directory, String namePrefix) throws IOException;

  InputStream open(String path) throws IOException;

  /** Fills part of a buffer from a position in a file. */
  void read(String path, long position, byte[] buffer, int offset, int length) throws IOException;

  /** Fails if files are bound not to be written. */
  void checkWritable() throws IOException;

  /** A local directory for files that are being written, from which they can be published. */
  Path workDirectory() throws IOException;

  /** Makes a finished local file appear, whole and at once, and takes it away. */
  void publish(Path finished, String path) throws IOException;
}
