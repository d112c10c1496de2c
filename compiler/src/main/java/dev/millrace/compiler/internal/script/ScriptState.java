package dev.millrace.compiler.internal.script;

import dev.millrace.compiler.internal.catalog.Catalog;
import dev.millrace.compiler.internal.settings.SessionSettings;
import dev.millrace.compiler.internal.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What statements have defined and set, from which further ones can be compiled. It never changes:
 * compiling works on a copy.
 */
public final class ScriptState {
  /** What further statements do, and the state after them. */
  public record Continued(CompiledScript script, ScriptState state) {}

  final Catalog catalog;
  final SessionSettings settings;
  final UserJars jars;
  final Redefinitions redefinitions;

  private ScriptState(
      Catalog catalog, SessionSettings settings, UserJars jars, Redefinitions redefinitions) {
    this.catalog = catalog;
    this.settings = settings;
    this.jars = jars;
    this.redefinitions = redefinitions;
  }

  /** The state before any statement. Throws a {@link CompileError} if a setting is wrong. */
  public static ScriptState start(Map<String, String> settings, ClassLoader functions) {
    return new ScriptState(
        new Catalog(), new SessionSettings(settings), new UserJars(functions), new Redefinitions());
  }

  /** Compiles more statements. The options' settings and class loader give way to this state's. */
  public Continued continueWith(String statements, CompileOptions options) {
    ScriptState next =
        new ScriptState(catalog.copy(), settings.copy(), jars.copy(), redefinitions.copy());
    return new Continued(ScriptCompiler.compile(statements, options, next), next);
  }

  /** The same state, in which whatever has been created so far may be created anew. */
  public ScriptState reopened() {
    return new ScriptState(catalog, settings, jars, redefinitions.reopened());
  }

  public Settings settings() {
    return settings.current();
  }

  /** Those that statements have added. */
  public List<Path> jars() {
    return List.copyOf(jars.paths());
  }

  public ClassLoader classLoader() {
    return jars.classLoader();
  }

  public CatalogView catalog() {
    return new CatalogView(catalog.copy(), settings().zone());
  }
}
