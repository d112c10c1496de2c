package dev.millrace.deployer.internal.script;

import dev.millrace.compiler.internal.error.CompileError;
import dev.millrace.compiler.internal.error.ErrorText;
import dev.millrace.compiler.internal.script.CompileOptions;
import dev.millrace.compiler.internal.script.CompiledScript;
import dev.millrace.compiler.internal.script.ScriptCompiler;
import dev.millrace.deployer.internal.process.UsageException;
import java.util.Map;
import java.util.function.Predicate;

/** A script's text, with the settings and the user functions that the command line adds. */
public record ScriptFile(
    String name, String text, Map<String, String> settings, ClassLoader functions) {
  /** As a service runs it: no topic ever ends, and changes may be combined. */
  public CompiledScript compileForCluster() {
    return compile(topic -> false, /* everyChange= */ false);
  }

  /**
   * Compiles it; see {@link CompileOptions}.
   *
   * @throws UsageException with the marked source line, if the script is refused
   */
  public CompiledScript compile(Predicate<String> finishedTopics, boolean everyChange) {
    try {
      return ScriptCompiler.compile(
          text, new CompileOptions(settings, finishedTopics, everyChange, functions));
    } catch (CompileError e) {
      UsageException refusal = new UsageException(ErrorText.render(e, name, text));
      refusal.initCause(e);
      throw refusal;
    }
  }
}
