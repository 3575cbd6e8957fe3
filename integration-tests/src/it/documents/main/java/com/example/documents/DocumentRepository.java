package com.example.documents;

import org.springframework.data.jpa.repository.JpaRepository;

interface DocumentRepository extends JpaRepository<Document, Long> {

    boolean existsByPath(String path);
}
