package io.github.resourcestore.backend.disk.internal.permission;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The permissions that each kind of write gives its file. */
public final class PermissionPolicy {
    private PermissionPolicy() {}

    /** A replacement keeps what the file had, as {@code Files.write} would. */
    public static Grant replacing(PermissionSnapshot old) {
        return new Grant(old.permissions(), old);
    }

    /** A copy has what the file that it replaces had, or else what any new file has, less what its source denies. */
    public static Grant copying(
            PermissionSnapshot source, @Nullable PermissionSnapshot old, PosixPermissions ofNewFiles) {
        if (old == null) {
            PosixPermissions from = source.permissions().usableByOwner();
            int group = from.isWorldReadable() || !from.mayHaveAcl() ? ofNewFiles.group() : from.group();
            PosixPermissions wanted = new PosixPermissions(from.mode() & ofNewFiles.mode(), ofNewFiles.owner(), group);
            return new Grant(wanted.within(from), source);
        }
        PosixPermissions from = source.permissions();
        PosixPermissions wanted = old.permissions().within(from);
        return from.isWorldReadable()
                ? new Grant(wanted, old)
                : new Grant(wanted.owner() == from.owner() ? wanted : wanted.ownedBy(ofNewFiles.owner()), source);
    }

    /** A move that has to copy gives what a rename would. */
    public static Grant moving(PermissionSnapshot source, @Nullable PermissionSnapshot old) {
        return new Grant(
                old == null ? source.permissions() : source.permissions().within(old.permissions()), source);
    }

    /**
     * What a file may keep when another's content is appended to it. The source's ACL cannot come along, so a file that
     * was open to all is left to its owner.
     *
     * @throws IOException if that owner may be one whom the source shuts out
     */
    public static PosixPermissions appending(PosixPermissions target, PosixPermissions source, int writer)
            throws IOException {
        if (source.isWorldReadable()) {
            return target;
        }
        if (target.owner() != source.owner() && target.owner() != writer) {
            throw new IOException("the target's owner could then read the content of the source, which has " + source);
        }
        return target.isWorldReadable() ? target.ownerOnly() : target.within(source);
    }

    /** A mode, owner and group, and the file whose ACL goes with them. Two ACLs are never combined. */
    public record Grant(PosixPermissions permissions, PermissionSnapshot aclOf) {}
}
