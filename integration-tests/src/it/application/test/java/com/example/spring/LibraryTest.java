package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.OfThisLine;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Map;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.ss.usermodel.WorkbookFactory;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.io.Resource;
import org.w3c.dom.bootstrap.DOMImplementationRegistry;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;

/** Libraries that want a {@code File}, or follow references between files. */
class LibraryTest {

    @TempDir
    Path temp;

    private ResourceStore storeOn(Storage storage) {
        return storage == Storage.DISK
                ? new DefaultResourceStore(new DiskBackend(temp))
                : CapturingResourceStore.inMemory();
    }

    @ParameterizedTest
    @EnumSource
    void jackson(Storage storage) {
        ResourceStore store = storeOn(storage);
        var mapper = OfThisLine.jsonMapper();

        store.writeViaLocalFile("totals.json", file -> mapper.writeValue(file.toFile(), Map.of("total", 7)));
        int total = store.withLocalCopy(
                "totals.json",
                file -> mapper.readTree(file.toFile()).get("total").asInt());

        assertThat(total).isEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource
    void poi(Storage storage) {
        ResourceStore store = storeOn(storage);
        store.write("form.xlsx", out -> {
            try (Workbook book = new XSSFWorkbook()) {
                book.createSheet("Totals");
                book.write(out);
            }
        });

        String sheet = store.withLocalCopy("form.xlsx", file -> {
            try (Workbook book = WorkbookFactory.create(file.toFile(), null, true)) {
                return book.getSheetName(0);
            }
        });
        store.writeViaLocalFile("old.xls", file -> {
            try (HSSFWorkbook book = new HSSFWorkbook()) {
                book.createSheet(sheet);
                book.write(file.toFile());
            }
        });

        assertThat(store.<String>read("old.xls", in -> new HSSFWorkbook(in).getSheetName(0)))
                .isEqualTo("Totals");
    }

    @ParameterizedTest
    @EnumSource
    void aSchemaThatIncludesOthers(Storage storage) throws Exception {
        ResourceStore store = storeOn(storage);
        String schema = "<schema xmlns='http://www.w3.org/2001/XMLSchema'>%s</schema>";
        store.writeString("xsd/order.xsd", schema.formatted("<include schemaLocation='../common/all.xsd'/>"));
        store.writeString("common/all.xsd", schema.formatted("<include schemaLocation='total.xsd'/>"));
        store.writeString("common/total.xsd", schema.formatted("<element name='total' type='int'/>"));

        Validator validator = schemaOf(store.resource("xsd/order.xsd")).newValidator();

        validator.validate(new StreamSource(new StringReader("<total>7</total>")));
        assertThatThrownBy(() -> validator.validate(new StreamSource(new StringReader("<total>x</total>"))))
                .hasMessageContaining("'x'");
    }

    static Schema schemaOf(Resource main) throws Exception {
        URL home = main.getURL();
        var dom = (DOMImplementationLS) DOMImplementationRegistry.newInstance().getDOMImplementation("LS");
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            try {
                URL url = new URL(new URL(home, base), systemId);
                LSInput input = dom.createLSInput();
                input.setSystemId(url.toString());
                input.setByteStream(url.openStream());
                return input;
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        });
        try (InputStream in = main.getInputStream()) {
            return factory.newSchema(new StreamSource(in, home.toString()));
        }
    }
}
