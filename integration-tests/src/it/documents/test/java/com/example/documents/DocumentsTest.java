package com.example.documents;

import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest
@AutoConfigureTestResourceStore
class DocumentsTest {
    private static final MockMultipartFile REPORT =
            new MockMultipartFile("file", "report.pdf", "application/pdf", "%PDF".getBytes(UTF_8));

    @Autowired
    CapturingResourceStore store;

    @Autowired
    DocumentService service;

    @Autowired
    DocumentRepository rows;

    MockMvcTester mvc;

    /** The store is reset for each test. The database is not. */
    @BeforeEach
    void startEmpty(WebApplicationContext context) {
        rows.deleteAll();
        mvc = MockMvcTester.from(context);
    }

    MvcTestResult upload(MockMultipartFile file) {
        return mvc.post().uri("/documents").multipart().file(file).exchange();
    }

    @Test
    void anUploadIsStoredWithItsType() {
        assertThat(upload(REPORT)).hasStatus(201);

        assertThat(store).singleFile("docs/*").hasContent("%PDF").hasContentType("application/pdf");
    }

    @Test
    void aTakenNameLeavesNoSecondFile() {
        upload(REPORT);

        assertThat(upload(REPORT)).hasStatus(409);
        assertThat(store).files("docs/*").hasSize(1);
    }

    @Test
    void anotherTypeIsRefused() {
        assertThat(upload(new MockMultipartFile("file", "a.html", "text/html", new byte[1])))
                .hasStatus(415);
        assertThat(store).hasNoWrites();
    }

    @Test
    void aDownloadHasItsTypeAndItsName() {
        long id = service.add("report.pdf", "application/pdf", REPORT).getId();

        assertThat(mvc.get().uri("/documents/" + id).header("Accept", "text/html, */*"))
                .hasContentType("application/pdf")
                .hasHeader("Content-Disposition", "attachment; filename=\"report.pdf\"")
                .hasBodyTextEqualTo("%PDF");
        assertThat(mvc.get().uri("/documents")).hasBodyTextEqualTo("[{\"id\":" + id + ",\"name\":\"report.pdf\"}]");
    }

    @Test
    void aReplacementIsDownloadedFromThenOn() {
        long id = service.add("report.pdf", "application/pdf", REPORT).getId();

        service.replace(id, "text/plain", new MockMultipartFile("file", "new".getBytes(UTF_8)));

        assertThat(mvc.get().uri("/documents/" + id)).hasBodyTextEqualTo("new");
    }

    @Test
    void aDeleteRemovesTheRowAndTheFile() {
        long id = service.add("report.pdf", "application/pdf", REPORT).getId();

        assertThat(mvc.delete().uri("/documents/" + id)).hasStatus(204);

        assertThat(mvc.get().uri("/documents/" + id)).hasStatus(404);
        assertThat(store).hasOnlyFiles();
    }

    @Test
    void aFailedWriteLeavesNoRow() {
        store.on(WRITE, "docs/*").fail();

        assertThatThrownBy(() -> service.add("report.pdf", "application/pdf", REPORT))
                .isInstanceOf(ResourceStoreException.class);
        assertThat(rows.count()).isZero();
    }
}
