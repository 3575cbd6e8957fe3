/**
 * Makes a store's changes follow the outcome of a Spring transaction, so that a committed row keeps its file.
 *
 * <p>A write takes effect at once, and the file that it replaces is kept aside. A delete only hides its file from the
 * transaction. Each is a {@code Change} in the transaction's {@code Journal}, which undoes the writes at a rollback and
 * carries out the deletes at a commit.
 *
 * <p>{@code JournalSynchronization} gathers what Spring, Hibernate and the connection say about the transaction's end,
 * and {@code Evidence} tells the {@code Outcome} from that. Where it is in doubt, neither step is taken, so a file may
 * lack its row but no row its file.
 *
 * <p>Neither step touches a file whose version is no longer the one that the transaction saw. The back ends have no
 * conditional delete, so that is a look and then a delete. {@code OpenChanges} makes the two one step for the
 * transactions of this JVM.
 */
@NullMarked
package io.github.resourcestore.internal.transaction;

import org.jspecify.annotations.NullMarked;
