package dev.millrace.deployer.internal.command;

import dev.millrace.compiler.internal.explain.ExplainFormat;
import dev.millrace.compiler.internal.script.CompiledScript;
import dev.millrace.compiler.internal.script.ScriptStep;
import dev.millrace.deployer.internal.process.ExitStatus;
import dev.millrace.deployer.internal.process.Terminal;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code millrace explain}. */
@Command(
    name = "explain",
    header = "Shows how a script would run.",
    description =
        "Prints the plan with its change kinds, repartition topics, stores and their bounds, and the topics and ACLs that it needs. It warns of state that grows for ever. No broker is needed.%n",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  millrace explain query.sql",
      "  millrace explain query.sql --format svg > plan.svg"
    })
final class ExplainCommand implements Callable<Integer> {
  @Mixin ScriptOptions script = new ScriptOptions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), json or svg.")
  ExplainFormat format = ExplainFormat.TEXT;

  private final Terminal terminal;

  ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    CompiledScript compiled = script.read().compileForCluster();
    compiled.notices().forEach(notice -> terminal.note("note: " + notice));
    terminal.result(format.render(compiled.jobs().stream().map(ScriptStep.Job::plan).toList()));
    return ExitStatus.DONE;
  }
}
