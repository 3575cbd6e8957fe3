package org.example.transactions;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row that names a file. */
@Entity
class Entry {
    @Id
    String path;

    Entry() {}

    Entry(String path) {
        this.path = path;
    }
}
