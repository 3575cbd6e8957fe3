<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout belongs to Spotless and bug patterns to Error Prone. These rules hold the structure. -->
<module name="Checker">
  <module name="JavadocPackage">
    <property name="id" value="main"/>
  </module>
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <!-- The formatter wraps code at this width, but not comments. -->
  <module name="LineLength">
    <property name="id" value="main"/>
    <property name="max" value="120"/>
    <property name="ignorePattern" value="^(?!\s*(/?\*|//))"/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="id" value="main"/>
    <property name="files" value="[\\/]src[\\/](test|it)[\\/]"/>
  </module>
  <module name="TreeWalker">
    <module name="ImportControl">
      <property name="id" value="main"/>
      <property name="file" value="${config}/import-control.xml"/>
    </module>
    <module name="MissingJavadocType">
      <property name="id" value="main"/>
    </module>
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="NeedBraces"/>
    <module name="OneTopLevelClass"/>
    <module name="EqualsHashCode"/>
    <module name="ModifierOrder"/>
    <module name="TypeName">
      <property name="format" value="^(?!.*(Utils?|Helper|Manager|Impl)$)[A-Z][a-zA-Z0-9]*$"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="format" value="Thread\.sleep\("/>
      <property name="message" value="Wait for a condition, not for a time."/>
    </module>
  </module>
</module>
