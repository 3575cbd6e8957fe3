<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.resourcestore</groupId>
    <artifactId>resource-store-build</artifactId>
    <version>0.4.0</version>
  </parent>

  <artifactId>resource-store-spring-boot-starter-test</artifactId>
  <name>resource-store test starter</name>
  <description>Starter for testing code that uses a ResourceStore.</description>

  <properties>
    <module.name>io.github.resourcestore.test</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.resourcestore</groupId>
      <artifactId>resource-store-spring-boot-starter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
    </dependency>
    <!-- Mockito brings it too. -->
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.java-diff-utils</groupId>
      <artifactId>java-diff-utils</artifactId>
      <version>4.18</version>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.jimfs</groupId>
      <artifactId>jimfs</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Mutation testing; see docs/contributing.md. -->
    <profile>
      <id>mutate</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>
                <class>io.github.resourcestore.test.*Assert</class>
                <class>io.github.resourcestore.test.Verifier</class>
                <class>io.github.resourcestore.test.ExpectedOperation</class>
                <class>io.github.resourcestore.test.Operation*</class>
                <class>io.github.resourcestore.test.FaultRule</class>
                <class>io.github.resourcestore.test.internal.compare.*</class>
                <class>io.github.resourcestore.test.internal.log.*</class>
                <class>io.github.resourcestore.test.internal.fault.*</class>
                <class>io.github.resourcestore.test.internal.sweep.*</class>
                <class>io.github.resourcestore.test.internal.report.FilePattern</class>
                <class>io.github.resourcestore.test.internal.report.ZipArchive</class>
              </targetClasses>
              <targetTests>
                <test>io.github.resourcestore.test.*Test</test>
              </targetTests>
              <!-- These are slow, and test other packages. -->
              <excludedTestClasses>
                <test>*.contract.*</test>
                <test>*.spring.*</test>
                <test>*.cookbook.*</test>
              </excludedTestClasses>
              <threads>2</threads>
              <timeoutConstant>2000</timeoutConstant>
              <outputFormats>HTML,CSV</outputFormats>
            </configuration>
            <executions>
              <execution>
                <phase>test</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
