/**
 * Plans, runs and reports the cases of a fault sweep. It is not API, and may change in any release.
 *
 * <h2>How a sweep runs</h2>
 *
 * <p>{@link Sweep} runs the test's <em>action</em> many times. Each {@link SweepRun} gets new sessions, forked from the
 * test's and discarded afterwards, so all runs start from the same files. After each run, {@link WorkerThreads} waits
 * for the action's other threads.
 *
 * <ol>
 *   <li><b>Two clean runs</b>, without a fault. The first lists the action's operations, each an {@link IoPoint}, and
 *       is checked as in step 4. The second must make as many operations of each type, and shows which file names are
 *       generated anew in each run.
 *   <li><b>Plan</b>. For each stage that a point has reached, {@link SweepPlan} makes two {@link SweepCase}s: one fails
 *       once, and the other fails all I/O from then on. A fault in mid-stream comes halfway through the bytes or files.
 *       {@code sweepOnly} picks one case; otherwise the sweep fails here if it has more cases than the limit.
 *   <li><b>Run each case</b>. Names and order may have changed, so an <em>aim</em> finds the case's operation again, by
 *       its position or, with {@link NameMatcher}, by its file. If the fault does not fire, the case is run again with
 *       the next aim. If no aim hits, the action is not repeatable, and the sweep fails at once.
 *   <li><b>Check</b>, after each run whose fault has fired. No stream may be open. Then the test's <em>check</em> gets
 *       the {@link RunReport}; its own I/O is neither logged nor faulted.
 *   <li><b>Report</b>. A failed case does not stop the others. At the end, one error describes the first failure, gives
 *       the line that replays it, and lists the others.
 * </ol>
 */
@NullMarked
package io.github.resourcestore.test.internal.sweep;

import org.jspecify.annotations.NullMarked;
