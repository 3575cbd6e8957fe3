package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Who may use a file that is about to be written. The rule is that content never becomes readable by more people.
 *
 * @param model the file whose ACL it gets; Java can copy an ACL but not read one, so two cannot be combined
 */
record Permissions(Access access, Path model) {

    /** A replacement keeps what the file had, as {@code Files.write} would. */
    static Permissions replacing(Protection old) {
        return new Permissions(old.access(), old.file());
    }

    /** A copy under a new name has no more than its source, and no more than any new file. */
    static Permissions copying(Protection source, Access ofNewFiles) {
        Access from = source.access().usableByOwner();
        int group = from.isWorldReadable() || !from.mayHaveAcl() ? ofNewFiles.group() : from.group();
        Access wanted = new Access(from.mode() & ofNewFiles.mode(), ofNewFiles.owner(), group);
        return new Permissions(wanted.within(from), source.file());
    }

    /** A file that is replaced by a copy keeps what it had, less what the source denies. */
    static Permissions copyingOnto(Protection source, Protection old, Access ofNewFiles) {
        Access from = source.access();
        Access wanted = old.access().within(from);
        if (from.isWorldReadable()) {
            return new Permissions(wanted, old.file());
        }
        return new Permissions(
                wanted.owner() == from.owner() ? wanted : wanted.ownedBy(ofNewFiles.owner()), source.file());
    }

    /** A move that has to copy gives what a rename would. */
    static Permissions moving(Protection source, @Nullable Protection old) {
        return new Permissions(old == null ? source.access() : source.access().within(old.access()), source.file());
    }

    /**
     * What a file may keep when another's content is appended to it. The source's ACL cannot come along, so a file that
     * was open to all is left to its owner.
     *
     * @throws IOException if that owner may be one whom the source shuts out
     */
    static Access extending(Access target, Access source, int writer) throws IOException {
        if (source.isWorldReadable()) {
            return target;
        }
        if (target.owner() != source.owner() && target.owner() != writer) {
            throw new IOException("the target's owner could then read the content of the source, which has " + source);
        }
        return target.isWorldReadable() ? target.ownerOnly() : target.within(source);
    }

    /** Fails if a file has more readers than were wanted, as on a mount whose modes are fixed. */
    static void requireWithin(Access wanted, Access actual) throws IOException {
        if (!actual.within(wanted).equals(actual)) {
            throw new IOException("the content would become readable by more people: the target must have at most "
                    + wanted + ", but cannot be changed from " + actual);
        }
    }
}
