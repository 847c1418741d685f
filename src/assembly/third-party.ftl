The libraries in lib/, each with its licence and its home page, where its source can be had.
They are shipped unchanged. The licence and notice files that they carry are copied into the
folders beside this file. COPYRIGHTS.txt has the notices of those under an MIT or BSD licence that
carry none. For the others, the address after the name of the licence has its text.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.name!library.artifactId} (${library.groupId}:${library.artifactId}:${library.version})
<#if library.url??>
  ${library.url}
</#if>
<#list library.licenses as licence>
  Licence: ${licence.name!"see its home page"}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>
