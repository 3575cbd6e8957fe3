package io.github.resourcestore.backend.disk.internal.permission;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The permissions that each kind of write gives its file. */
public final class PermissionPolicy {
    private PermissionPolicy() {}

    /** Returns the permissions for a replacement, which keeps those of the old file, as {@code Files.write} would. */
    public static Grant replacing(PermissionSnapshot old) {
        return new Grant(old.permissions(), old);
    }

    /**
     * Returns the permissions for a copy: those of the file that it replaces, or else those of any new file, minus what
     * the source denies.
     *
     * @param old the file that is replaced, or null if the target is new
     */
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

    /** Returns the permissions for a move that has to copy, which are those that a rename would give. */
    public static Grant moving(PermissionSnapshot source, @Nullable PermissionSnapshot old) {
        return new Grant(
                old == null ? source.permissions() : source.permissions().within(old.permissions()), source);
    }

    /**
     * Returns the permissions that a file may keep when another file's content is appended to it. The source's ACL
     * cannot be carried over, so if the source is not world-readable, a world-readable target becomes owner-only.
     *
     * @param writer the user id of this process
     * @throws IOException if the target's owner may be someone who cannot read the source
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
