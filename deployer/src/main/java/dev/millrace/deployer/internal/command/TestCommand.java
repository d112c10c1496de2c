package dev.millrace.deployer.internal.command;

import dev.millrace.deployer.internal.broker.BrokerStages;
import dev.millrace.deployer.internal.broker.EmbeddedBroker;
import dev.millrace.deployer.internal.broker.Topics;
import dev.millrace.deployer.internal.process.ExitStatus;
import dev.millrace.deployer.internal.process.Logging;
import dev.millrace.deployer.internal.process.ScratchDirectory;
import dev.millrace.deployer.internal.process.StopSignal;
import dev.millrace.deployer.internal.process.Terminal;
import dev.millrace.deployer.internal.process.UsageException;
import dev.millrace.service.internal.log.FailureText;
import dev.millrace.testkit.internal.cases.Answer;
import dev.millrace.testkit.internal.cases.CaseFiles;
import dev.millrace.testkit.internal.cases.TestCase;
import dev.millrace.testkit.internal.runner.CaseRunner;
import dev.millrace.testkit.internal.runner.Outcome;
import dev.millrace.testkit.internal.runner.Stage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code millrace test}. */
@Command(
    name = "test",
    header = "Runs test cases.",
    description =
        "A case is a script, its input records and the answer that it should give, in YAML. Cases run under TopologyTestDriver, with no broker.%n",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  millrace test cases/",
      "  millrace test cases/orders.yaml --filter 'late|window'",
      "  millrace test cases/ --partitions 3",
      "  millrace test new-case.yaml --record"
    })
final class TestCommand implements Callable<Integer> {
  /** A case on a broker spends much of its time waiting for rebalances and commits. */
  private static final int BROKER_CASES_PER_CORE = 2;

  private static final int MOST_CASES_AT_ONCE = 8;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "YAML files, or directories of them.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--filter",
      paramLabel = "REGEX",
      description = "Runs only the cases whose name contains a match.")
  Pattern filter = Pattern.compile("");

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Runs on an embedded broker instead, with N partitions a topic and two instances.")
  @Nullable Integer partitions;

  @Option(
      names = "--record",
      description = "Writes what Millrace answered into each case's 'expect'.")
  boolean record;

  @Mixin JarOptions jars = new JarOptions();

  private final Terminal terminal;
  private final StopSignal stop;
  private final BooleanSupplier verbose;

  TestCommand(Terminal terminal, StopSignal stop, BooleanSupplier verbose) {
    this.terminal = terminal;
    this.stop = stop;
    this.verbose = verbose;
  }

  @Override
  public Integer call() {
    // Cases have late and bad records on purpose.
    return Logging.withoutRowWarnings(this::runAll);
  }

  private int runAll() {
    if (partitions != null && partitions < 1) {
      throw new UsageException("--partitions must be at least 1, not " + partitions);
    }
    List<TestCase> all = CaseFiles.read(paths);
    List<TestCase> cases =
        all.stream().filter(testCase -> filter.matcher(testCase.name()).find()).toList();
    if (cases.isEmpty()) {
      throw new UsageException(
          all.isEmpty()
              ? "there are no cases in " + paths
              : "no case's name matches '" + filter + "'");
    }
    int cores = Runtime.getRuntime().availableProcessors();
    if (partitions == null) {
      return run(cases, CaseRunner.underTestDriver(jars.classLoader()), cores);
    }
    try (ScratchDirectory scratch = ScratchDirectory.create();
        EmbeddedBroker broker =
            EmbeddedBroker.start(scratch.path().resolve("broker"), EmbeddedBroker.ANY_PORT);
        Topics topics = new Topics(broker.address())) {
      Stage.Factory stages =
          new BrokerStages(broker.address(), topics, scratch.path(), partitions, stop);
      return run(cases, new CaseRunner(stages, jars.classLoader()), cores * BROKER_CASES_PER_CORE);
    }
  }

  private int run(List<TestCase> cases, CaseRunner runner, int threads) {
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, MOST_CASES_AT_ONCE));
    List<CompletableFuture<Optional<Outcome>>> pending =
        cases.stream()
            .map(
                testCase ->
                    CompletableFuture.supplyAsync(
                        () ->
                            stop.isRaised()
                                ? Optional.<Outcome>empty()
                                : Optional.of(runner.run(testCase)),
                        pool))
            .toList();
    pool.shutdown();
    List<Outcome> outcomes = new ArrayList<>();
    int failed = 0;
    for (CompletableFuture<Optional<Outcome>> next : pending) {
      Outcome outcome = next.join().orElse(null);
      if (outcome != null && !stop.isRaised()) {
        outcomes.add(outcome);
        if (record ? outcome.answer() == null : !outcome.passed()) {
          failed++;
          report(outcome);
        }
        terminal.status(outcomes.size() + " of " + cases.size() + " cases, " + failed + " failed");
      }
    }
    if (record) {
      record(outcomes);
    }
    terminal.result((outcomes.size() - failed) + " passed, " + failed + " failed");
    return failed == 0 && outcomes.size() == cases.size() ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  private void report(Outcome outcome) {
    TestCase testCase = outcome.testCase();
    terminal.result(
        "FAILED " + testCase.name() + " (" + testCase.file() + ":" + testCase.line() + ")");
    outcome.problems().forEach(problem -> terminal.result("  " + problem));
    if (outcome.fault() != null && verbose.getAsBoolean()) {
      terminal.note(FailureText.stackTrace(outcome.fault()));
    }
    terminal.flush();
  }

  /** A case that already expects its answer keeps its text. */
  private void record(List<Outcome> outcomes) {
    Map<Path, Map<Integer, Answer>> answers = new LinkedHashMap<>();
    for (Outcome outcome : outcomes) {
      TestCase testCase = outcome.testCase();
      if (outcome.answer() != null && !outcome.passed()) {
        answers
            .computeIfAbsent(testCase.file(), file -> new HashMap<>())
            .put(testCase.line(), outcome.answer());
        terminal.note(
            "recorded "
                + testCase.name()
                + (outcome.answer() instanceof Answer.Failure failure
                    ? ": " + failure.message()
                    : ""));
      }
    }
    answers.forEach(CaseFiles::record);
  }
}
