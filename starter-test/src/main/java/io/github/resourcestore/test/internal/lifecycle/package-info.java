/**
 * Decides which session a store's calls go to. It is not API, and may change in any release.
 *
 * <p>A {@code Session} holds one set of files with its log, history, rules and settings. The store bean lives as long
 * as its cached context, so it is never emptied: its {@link TestStoreBackend} asks its {@link SessionLifecycle} for the
 * session at each call, and a reset replaces the session. An {@code Interception} is a mount or a guard.
 *
 * <h2>The life cycle of a test</h2>
 *
 * <p>In a Spring test, {@code ContextLifecycle}, {@code ClassRun} and {@code StoreTestExecutionListener} drive these
 * steps. Spring often loads a context only after its first class has begun; that class then meets the store when step 1
 * ends.
 *
 * <ol>
 *   <li><b>Start-up</b>, once for each context. The seeds are loaded, the annotation's mounts begin, and the beans
 *       start, all in the store's first session. What they leave is the <em>baseline</em>, which {@link SessionFactory}
 *       keeps. A lazy bean's later changes count as start-up too, and are repeated in the other sessions.
 *   <li><b>Class set-up</b>. A {@link ClassScope} begins, and puts the context's interceptions in force until the class
 *       ends. Calls from {@code @BeforeAll} methods go to the class's <em>set-up session</em>. That is forked from the
 *       enclosing class's session for a {@code @Nested} class, and otherwise from the baseline.
 *   <li><b>Test</b>. The test waits for its <em>turn</em>, since only one test at a time has a store. It gets a session
 *       with an empty log, forked from the set-up session, or else from an enclosing class's, or else the baseline.
 *       The {@code @BeforeEach} methods and the test method run in it.
 *   <li><b>Tear-down</b>. The {@code @AfterEach} methods run, and then the session is checked for open streams, unused
 *       rules and the interceptions' complaints. A reset during this {@link TestPhase} makes the check first and keeps
 *       its failure, so that it hides nothing.
 *   <li><b>End of the test</b>. Its session is discarded, its interceptions end, and the turn passes on. Until the next
 *       test or class, a throwaway <em>stray session</em> takes the calls of background threads.
 *   <li><b>End of the class</b>. Its interceptions end. If it was the last to use the store, a stray session forked
 *       from the baseline takes over, so that none of its rules reaches the beans.
 *   <li><b>Close</b> of the context, which removes the scratch folders.
 * </ol>
 *
 * <p>With {@code resetPerClass}, a class's tests are <em>ordered steps</em>. They all use the first test's session,
 * which is checked and discarded only in step 6.
 *
 * <p>A store without a context has no baseline, class scope or turns. It keeps one session until it is reset. For such
 * a store, {@code ResourceStoreExtension} runs step 4 and ends the test's interceptions.
 *
 * <h2>Which session a call goes to</h2>
 *
 * <p>One session at a time is <em>shared</em>: mostly that of start-up or the running test, or a stray one. It has the
 * store's main scratch folder and takes the calls of all threads, so that a write on a pool's or a server's thread
 * lands in the running test.
 *
 * <p>The exception is a thread that works for a class outside its tests, as {@link ThreadScope} tells. Another class's
 * test may be running in parallel, so that thread's calls go to its own class's session. Two rules narrow the
 * exception:
 *
 * <ul>
 *   <li>A set-up session that is made while no test and no other set-up has the store becomes the shared one. What
 *       other threads do is then part of the set-up too.
 *   <li>After its set-up, the class that used the store last uses the shared session between and after its tests.
 * </ul>
 */
@NullMarked
package io.github.resourcestore.test.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
