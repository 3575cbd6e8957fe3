package io.github.resourcestore.autoconfigure.internal.link;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.internal.link.Link;
import io.github.resourcestore.internal.link.Links;
import jakarta.servlet.ServletInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.Mockito;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.DelegatingServletInputStream;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;

/** What the endpoint must refuse. */
class LinkGuardTest {
    private static final Duration MINUTE = Site.MINUTE;

    private final Path folder;

    @AutoClose
    private final Site site;

    private final ResourceStore store;

    LinkGuardTest(@TempDir Path folder) {
        this.folder = folder;
        site = new Site(folder, List.of());
        store = site.store;
    }

    /** Each parameter with another value, left out, and given twice; and one that was not signed. */
    private static List<String> alterations(SignedRequest signed) {
        String url = signed.uri().toString();
        List<String> altered = new ArrayList<>(
                List.of(url + "&extra=1", url.substring(0, url.indexOf('?')), url.substring(0, url.length() - 1)));
        for (String pair : signed.uri().getRawQuery().split("&", -1)) {
            altered.add(url.replace(pair, pair.substring(0, pair.length() - 1) + (pair.endsWith("1") ? "2" : "1")));
            altered.add(url.replace(pair + "&", "").replace("&" + pair, ""));
            altered.add(url + "&" + pair);
        }
        altered.add(url.replaceFirst("expires=20", "expires=21"));
        return altered;
    }

    @Test
    void eachSignedPartIsBound() throws Exception {
        ResourceStore view = store.scoped("d");
        WriteOption current =
                WriteOption.ifVersion(view.writeString("a", "secret").version());
        for (SignedRequest signed : List.of(
                view.signDownload("a", MINUTE, "name"),
                view.signUpload("b", MINUTE, 3, CREATE_NEW, WriteOption.contentType("image/png")),
                view.signUpload("a", MINUTE, 3, current))) {
            List<String> before = view.find("**").map(ResourceInfo::toString).toList();
            for (String url : alterations(signed)) {
                MockHttpServletResponse response =
                        site.send(Site.request(signed, url).content("new"));
                assertThat(response.getStatus()).as(url).isEqualTo(403);
                assertThat(response.getContentAsString())
                        .isEqualTo("The link's signature does not match this request.\n");
            }
            assertThat(view.find("**").map(ResourceInfo::toString)).isEqualTo(before);
            assertThat(site.put(signed, "new")).isEqualTo(200);
        }
    }

    @Test
    void aLinkWorksOnlyWithItsMethod() throws Exception {
        store.writeString("a", "old");
        URI download = store.signDownload("a", MINUTE).uri();
        for (HttpMethod method : List.of(HttpMethod.PUT, HttpMethod.POST, HttpMethod.DELETE, HttpMethod.HEAD)) {
            assertThat(site.send(MockMvcRequestBuilders.request(method, download))
                            .getStatus())
                    .isEqualTo(403);
        }
        assertThat(site.send(MockMvcRequestBuilders.get(
                                store.signUpload("a", MINUTE, 0).uri()))
                        .getStatus())
                .isEqualTo(403);
        assertThat(store.readString("a")).isEqualTo("old");
    }

    @Test
    void aLinkWorksOnlyOnItsStore() throws Exception {
        store.writeString("a", "secret");
        for (String name : List.of("other", "own")) {
            ResourceStore other = site.context.getBean(name, ResourceStore.class);
            other.writeString("a", name);
            SignedRequest signed = other.signDownload("a", MINUTE);
            assertThat(site.get(signed).getContentAsString()).isEqualTo(name);
            for (String wanted : List.of("resourceStore", "environment", "")) {
                assertThat(site.send(Site.request(
                                        signed, signed.uri().toString().replace("store=" + name, "store=" + wanted)))
                                .getStatus())
                        .isEqualTo(403);
            }
        }
    }

    @Test
    void aLinkExpires() throws Exception {
        store.writeString("a", "old");
        SignedRequest download = store.signDownload("a", MINUTE);
        SignedRequest upload = store.signUpload("a", MINUTE, 3);
        Links.Witness later = Mockito.mock(Links.Witness.class);
        Mockito.when(later.now()).thenReturn(upload.expiresAt());
        Links.of(store).showTo(later);
        assertThat(site.get(download).getContentAsString()).isEqualTo("The link has expired.\n");
        assertThat(site.put(upload, "new")).isEqualTo(403);
        assertThat(store.readString("a")).isEqualTo("old");
    }

    @Test
    void anEarlierSecretIsAcceptedOnlyWhileItIsListed() throws Exception {
        store.writeString("a", "a");
        SignedRequest old = store.signDownload("a", MINUTE);
        String next = "resource-store.signing.secret=" + "n".repeat(32);
        try (Site rotating =
                        new Site(folder, List.of(), next, "resource-store.signing.previous-secrets=" + Site.SECRET);
                Site rotated = new Site(folder, List.of(), next)) {
            assertThat(rotating.get(old).getStatus()).isEqualTo(200);
            assertThat(rotated.get(old).getStatus()).isEqualTo(403);
            assertThat(rotated.get(rotating.store.signDownload("a", MINUTE)).getStatus())
                    .isEqualTo(200);
        }
    }

    @Test
    void aConditionStopsAReplay() throws Exception {
        SignedRequest create = store.signUpload("a", MINUTE, 1, CREATE_NEW);
        assertThat(List.of(site.put(create, "1"), site.put(create, "2"))).containsExactly(200, 412);
        SignedRequest update = store.signUpload(
                "a",
                MINUTE,
                1,
                WriteOption.ifVersion(store.stat("a").orElseThrow().version()));
        assertThat(List.of(site.put(update, "3"), site.put(update, "4"))).containsExactly(200, 412);
        assertThat(site.put(store.signUpload("a/b", MINUTE, 1), "5")).isEqualTo(409);
        assertThat(store.readString("a")).isEqualTo("3");
    }

    @Test
    void anUploadNeedsItsSizeAndItsHeaders() throws Exception {
        SignedRequest upload = store.signUpload("a.png", MINUTE, 3);
        assertThat(List.of(site.put(upload, "four"), site.put(upload, "22"), site.put(upload, "")))
                .containsExactly(413, 400, 400);
        assertThat(site.send(MockMvcRequestBuilders.put(upload.uri())
                                .contentType("text/html")
                                .content("new"))
                        .getContentAsString())
                .contains("Content-Type differs");
        assertThat(store.list("")).isEmpty();
    }

    /** A body of unknown length, as in a chunked request. */
    private int putStream(SignedRequest signed, InputStream body) throws IOException {
        MockHttpServletRequest request = new MockHttpServletRequest("PUT", Link.ENDPOINT) {
            @Override
            public ServletInputStream getInputStream() {
                return new DelegatingServletInputStream(body);
            }
        };
        request.setQueryString(signed.uri().getRawQuery());
        signed.headers().forEach(request::addHeader);
        MockHttpServletResponse response = new MockHttpServletResponse();
        new LinkEndpoint(site.context).handleRequest(request, response);
        return response.getStatus();
    }

    @Test
    void aStreamIsCutOffAtItsSizeAndABrokenOneCommitsNothing() throws IOException {
        store.writeString("a", "old");
        SignedRequest upload = store.signUpload("a", MINUTE, 100_000);
        InputStream huge = new ByteArrayInputStream(new byte[66 << 20]);
        assertThat(putStream(upload, huge)).isEqualTo(413);
        assertThat(huge.available()).isGreaterThan(900_000);
        assertThat(putStream(upload, new ByteArrayInputStream(new byte[99_999])))
                .isEqualTo(400);
        assertThat(putStream(
                        upload,
                        new SequenceInputStream(new ByteArrayInputStream(new byte[100_000]), new PipedInputStream())))
                .isEqualTo(400);
        assertThat(store.readString("a")).isEqualTo("old");
        assertThat(folder.toFile().list()).noneMatch(name -> name.contains("staging"));
        assertThat(putStream(upload, new ByteArrayInputStream(new byte[100_000])))
                .isEqualTo(200);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aViewsLinkDoesNotFollowASymbolicLinkOutOfTheView() throws Exception {
        store.writeString("bob/a", "secret");
        store.writeString("alice/b", "");
        Files.createSymbolicLink(folder.resolve("alice/a"), folder.resolve("bob/a"));
        assertThat(site.get(store.scoped("alice").signDownload("a", MINUTE)).getStatus())
                .isEqualTo(404);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aFailureShowsTheClientNoLocationAndTheLogNoSignature(CapturedOutput log) throws Exception {
        store.writeString("a", "");
        Files.setAttribute(folder.resolve("a"), "user:resource-store.metadata", new byte[1]);
        SignedRequest signed = store.signDownload("a", MINUTE);
        assertThat(site.get(signed).getContentAsString()).isEqualTo("The storage failed.\n");
        assertThat(log.getAll() + signed)
                .contains("is damaged")
                .doesNotContain(Site.SECRET, signed.uri().getQuery().replaceFirst(".*=", ""));
    }

    @Test
    void theManualsSecurityRuleLetsLinksThroughAndNothingElse() throws Exception {
        try (Site secured = new Site(folder, List.of(Security.class));
                Site withoutTheRule = new Site(folder, List.of(DefaultSecurity.class))) {
            String name = "50% a;b//c.txt";
            assertThat(withoutTheRule.put(store.signUpload(name, MINUTE, 1), "a"))
                    .isEqualTo(403);
            assertThat(secured.put(store.signUpload(name, MINUTE, 1), "a")).isEqualTo(200);
            assertThat(withoutTheRule.get(store.signDownload(name, MINUTE)).getStatus())
                    .isIn(302, 401);
            assertThat(secured.get(store.signDownload(name, MINUTE)).getHeader("Content-Security-Policy"))
                    .isEqualTo("sandbox");
            assertThat(secured.send(MockMvcRequestBuilders.get("/resource-store/other"))
                            .getStatus())
                    .isEqualTo(401);
        }
    }

    @EnableWebSecurity
    static class DefaultSecurity {}

    @EnableWebSecurity
    static class Security {
        @Bean
        SecurityFilterChain security(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers("/resource-store/signed")
                            .permitAll()
                            .anyRequest()
                            .authenticated())
                    .csrf(csrf -> csrf.ignoringRequestMatchers("/resource-store/signed"))
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }
}
