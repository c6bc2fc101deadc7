package io.jobgate.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A contender as it appears in the results. Only jobgate's contenders run the jar. */
record Entrant(Contender contender, String jar, String label) {
  /**
   * With several jars, jobgate's contenders enter once for each, as ledger#1, ledger#2 and so on.
   */
  static List<Entrant> of(List<Contender> contenders, List<Path> jars) {
    List<Entrant> entrants = new ArrayList<>();
    for (Contender contender : contenders) {
      int builds = contender.isJobgate() ? jars.size() : 1;
      for (int i = 0; i < builds; i++) {
        entrants.add(
            new Entrant(
                contender,
                jars.get(i).toAbsolutePath().toString(),
                contender.label() + (builds == 1 ? "" : "#" + (i + 1))));
      }
    }
    return entrants;
  }
}
