/**
 * Makes a store's changes follow the outcome of a Spring transaction, so that a committed row keeps its file.
 *
 * <p>A write takes effect at once, and the file that it replaces is kept aside. A delete only hides its file from the
 * transaction. Each is a {@code Change} in the transaction's {@code Journal}, which undoes the writes at a rollback and
 * carries out the deletes at a commit.
 *
 * <p>{@code JournalSynchronization} gathers what Spring, Hibernate and the connection say about the transaction's end,
 * and {@code Evidence} derives the {@code Outcome} from that. If the outcome is in doubt, no write is undone and no
 * delete is carried out. So a file may be left without its row, but never a row without its file.
 *
 * <p>Neither an undo nor a delete touches a file whose version is no longer the one that the transaction saw. The back
 * ends have no conditional delete, so the version is checked first and the file deleted afterwards. {@code OpenChanges}
 * makes those two steps atomic among the transactions of this JVM.
 */
@NullMarked
package io.github.resourcestore.internal.transaction;

import org.jspecify.annotations.NullMarked;
