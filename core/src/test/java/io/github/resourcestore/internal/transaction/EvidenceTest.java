package io.github.resourcestore.internal.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.internal.transaction.Evidence.Hibernate;
import io.github.resourcestore.internal.transaction.Evidence.Link;
import io.github.resourcestore.internal.transaction.Evidence.Rows;
import io.github.resourcestore.internal.transaction.Evidence.SpringCall;
import io.github.resourcestore.internal.transaction.Evidence.Status;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {

    /** The callbacks that Spring makes on each of its paths. */
    enum Path {
        COMMIT(SpringCall.BEFORE_COMMIT, SpringCall.BEFORE_COMPLETION, SpringCall.AFTER_COMMIT),
        FAILED_COMMIT(SpringCall.BEFORE_COMMIT, SpringCall.BEFORE_COMPLETION),
        /** A first change in another's {@code beforeCommit} looks the same. */
        ROLLBACK(SpringCall.BEFORE_COMPLETION),
        /** The first change came in the flush or later, and the commit then failed. */
        LATE;

        @SuppressWarnings("ImmutableEnumChecker")
        final Set<SpringCall> callbacks = EnumSet.noneOf(SpringCall.class);

        Path(SpringCall... made) {
            callbacks.addAll(List.of(made));
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a commit                          | COMMITTED   | COMMIT        | SILENT    | NONE         | INSIDE                | COMMITTED
            a listener fails after the commit | ROLLED_BACK | FAILED_COMMIT | COMMITTED | ALIVE        | INSIDE                | COMMITTED
            a rollback                        | ROLLED_BACK | ROLLBACK      | SILENT    | ALIVE        | INSIDE                | ROLLED_BACK
            a rollback without a connection   | ROLLED_BACK | ROLLBACK      | SILENT    | NONE         | INSIDE                | ROLLED_BACK
            the connection is released        | ROLLED_BACK | ROLLBACK      | GAVE_UP   | LOST         | INSIDE                | ROLLED_BACK
            an entity is not valid            | UNKNOWN     | FAILED_COMMIT | GAVE_UP   | ALIVE        | INSIDE                | ROLLED_BACK
            the flush loses the connection    | ROLLED_BACK | FAILED_COMMIT | GAVE_UP   | LOST         | INSIDE                | ROLLED_BACK
            the database refuses COMMIT       | UNKNOWN     | FAILED_COMMIT | SILENT    | ALIVE        | INSIDE                | ROLLED_BACK
            the same, after a late change     | UNKNOWN     | LATE          | SILENT    | ALIVE        | INSIDE                | ROLLED_BACK
            the rollback finds no connection  | UNKNOWN     | ROLLBACK      | SILENT    | LOST_EARLIER | INSIDE                | ROLLED_BACK
            COMMIT loses the connection       | UNKNOWN     | FAILED_COMMIT | SILENT    | LOST         | INSIDE                | CONNECTION_LOST
            the same under JPA                | ROLLED_BACK | FAILED_COMMIT | SILENT    | LOST         | INSIDE                | CONNECTION_LOST
            the same, changed in beforeCommit | ROLLED_BACK | ROLLBACK      | SILENT    | LOST         | INSIDE                | CONNECTION_LOST
            the same, changed in the flush    | ROLLED_BACK | LATE          | GAVE_UP   | LOST         | INSIDE                | CONNECTION_LOST
            a failed commit without JDBC      | UNKNOWN     | FAILED_COMMIT | SILENT    | NONE         | INSIDE                | UNREPORTED
            work joins an ended transaction   | UNKNOWN     | COMMIT        | SILENT    | ALIVE        | INSIDE                | UNREPORTED
            such work fails                   | UNKNOWN     | ROLLBACK      | SILENT    | ALIVE        | INSIDE                | UNREPORTED
            a change after Hibernate's commit | ROLLED_BACK | LATE          | WAS_OVER  | ALIVE        | INSIDE                | UNREPORTED
            an idle session beside JDBC       | ROLLED_BACK | ROLLBACK      | WAS_OVER  | ALIVE        | INSIDE                | ROLLED_BACK
            PostgreSQL, a caught error        | COMMITTED   | COMMIT        | COMMITTED | NONE         | DOOMED                | ROLLED_BACK_IN_SILENCE
            PostgreSQL, an uncaught one       | ROLLED_BACK | ROLLBACK      | SILENT    | ALIVE        | DOOMED                | ROLLED_BACK
            MariaDB, a caught deadlock        | COMMITTED   | COMMIT        | SILENT    | NONE         | SPLIT_BY_THE_DATABASE | ENDED_BY_THE_DATABASE
            MariaDB, an uncaught one          | ROLLED_BACK | ROLLBACK      | SILENT    | ALIVE        | SPLIT_BY_THE_DATABASE | ROLLED_BACK
            auto-commit rows and a commit     | COMMITTED   | COMMIT        | SILENT    | NONE         | OUTSIDE               | COMMITTED
            auto-commit rows and a rollback   | ROLLED_BACK | ROLLBACK      | SILENT    | NONE         | OUTSIDE               | ROWS_WERE_OUTSIDE
            the code commits midway           | COMMITTED   | COMMIT        | COMMITTED | NONE         | SPLIT_BY_THE_CODE     | ENDED_BY_THE_CODE
            the same, and a rollback          | ROLLED_BACK | ROLLBACK      | GAVE_UP   | ALIVE        | SPLIT_BY_THE_CODE     | ENDED_BY_THE_CODE
            """)
    void theOutcome(
            String story, Status status, Path path, Hibernate hibernate, Link link, Rows rows, Outcome outcome) {
        assertThat(new Evidence(status, path.callbacks, hibernate, link, rows).outcome())
                .as(story)
                .isEqualTo(outcome);
    }

    @Test
    void nothingIsUndoneWhereARowMayBeCommitted() {
        assertThat(everyCombination())
                .filteredOn(evidence -> evidence.outcome().isRollback() && evidence.rows() != Rows.DOOMED)
                .isNotEmpty()
                .noneMatch(evidence -> evidence.status() == Status.COMMITTED)
                .noneMatch(evidence -> evidence.hibernate() == Hibernate.COMMITTED)
                .noneMatch(evidence -> evidence.rows() == Rows.OUTSIDE || evidence.rows() == Rows.SPLIT_BY_THE_CODE)
                .noneMatch(evidence -> evidence.connection() == Link.LOST && evidence.hibernate() != Hibernate.GAVE_UP);
    }

    @Test
    void nothingIsDeletedUnlessAllRowsAreCommitted() {
        assertThat(everyCombination())
                .filteredOn(evidence -> evidence.outcome() == Outcome.COMMITTED)
                .isNotEmpty()
                .allMatch(evidence ->
                        evidence.status() == Status.COMMITTED || evidence.hibernate() == Hibernate.COMMITTED)
                .allMatch(evidence -> evidence.rows() == Rows.INSIDE || evidence.rows() == Rows.OUTSIDE);
    }

    private static List<Evidence> everyCombination() {
        List<Evidence> all = new ArrayList<>();
        for (Status status : Status.values()) {
            for (Path path : Path.values()) {
                for (Hibernate hibernate : Hibernate.values()) {
                    for (Link link : Link.values()) {
                        for (Rows rows : Rows.values()) {
                            all.add(new Evidence(status, path.callbacks, hibernate, link, rows));
                        }
                    }
                }
            }
        }
        return all;
    }
}
