package org.example.transactions;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.PostPersist;
import jakarta.persistence.Table;

/** A row that names a file. */
@Entity
@Table(name = "entry")
class Entry {
    static volatile Runnable onInsert = () -> {};

    @Id
    String path;

    Entry() {}

    Entry(String path) {
        this.path = path;
    }

    /** JPA calls this as it commits. */
    @PostPersist
    void inserted() {
        onInsert.run();
    }
}
