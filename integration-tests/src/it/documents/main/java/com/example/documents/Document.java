package com.example.documents;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Version;

/** One upload: the name that its file had on the client, and the path under which we store it. */
@Entity
public class Document {

    @Id
    @GeneratedValue
    private Long id;

    /** Without it, of two changes at once, the later could write back the path of a file that is gone. */
    @Version
    private long version;

    @Column(unique = true)
    private String name;

    private String path;

    protected Document() {}

    Document(String name, String path) {
        this.name = name;
        this.path = path;
    }

    public Long getId() {
        return id;
    }

    public String getName() {
        return name;
    }

    String path() {
        return path;
    }

    void pointAt(String newPath) {
        path = newPath;
    }
}
