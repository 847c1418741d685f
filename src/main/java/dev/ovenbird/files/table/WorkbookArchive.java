package dev.ovenbird.files.table;

import dev.ovenbird.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/** What the workbook library does not tell: how much a file unpacks to, and what is merged. */
final class WorkbookArchive {

  static final int MAX_UNPACKED_MIB = 256;

  private static final long MAX_UNPACKED_BYTES = (long) MAX_UNPACKED_MIB << 20;

  private final ZipFile zip;
  private final List<ZipArchiveEntry> entries;

  private WorkbookArchive(ZipFile zip) {
    this.zip = zip;
    this.entries = Collections.list(zip.getEntries());
  }

  static WorkbookArchive open(FileBytes file) throws IOException {
    var channel = new SeekableInMemoryByteChannel(file.bytes());
    var archive = new WorkbookArchive(ZipFile.builder().setSeekableByteChannel(channel).get());
    if (archive.endingIn("workbook.xml").isEmpty()) {
      throw new BadInputException(
          file.name() + " is an archive, but no .xlsx workbook. Save it as .xlsx or as CSV.");
    }
    if (archive.isTooLarge()) {
      throw new BadInputException(
          "%s unpacks to more than the limit of %d MiB. Save its tables as CSV."
              .formatted(file.name(), MAX_UNPACKED_MIB));
    }
    return archive;
  }

  boolean hasStyles() {
    return !endingIn("styles.xml").isEmpty();
  }

  /** The merged ranges of the sheet that the workbook knows by this relationship id. */
  List<CellRangeAddress> mergedRanges(String sheetId) throws IOException, XMLStreamException {
    List<String> targets = new ArrayList<>();
    for (ZipArchiveEntry relationships : endingIn("workbook.xml.rels")) {
      forEachElement(
          relationships,
          "Relationship",
          xml -> {
            if (sheetId.equals(xml.getAttributeValue(null, "Id"))) {
              targets.add(xml.getAttributeValue(null, "Target").replaceFirst("^/", ""));
            }
          });
    }
    List<CellRangeAddress> ranges = new ArrayList<>();
    for (String target : targets) {
      for (ZipArchiveEntry sheet : endingIn(target)) {
        forEachElement(
            sheet,
            "mergeCell",
            xml -> ranges.add(CellRangeAddress.valueOf(xml.getAttributeValue(null, "ref"))));
      }
    }
    return ranges;
  }

  /** The stated sizes give a quick answer. They may be wrong, so the bytes are counted as well. */
  private boolean isTooLarge() throws IOException {
    if (entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum()
        > (double) MAX_UNPACKED_BYTES) {
      return true;
    }
    long total = 0;
    byte[] buffer = new byte[1 << 16];
    for (ZipArchiveEntry entry : entries) {
      try (InputStream in = zip.getInputStream(entry)) {
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
          total += read;
          if (total > MAX_UNPACKED_BYTES) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private List<ZipArchiveEntry> endingIn(String path) {
    return entries.stream().filter(entry -> entry.getName().endsWith(path)).toList();
  }

  private void forEachElement(ZipArchiveEntry entry, String name, Consumer<XMLStreamReader> visitor)
      throws IOException, XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals(name)) {
          visitor.accept(xml);
        }
      }
    }
  }
}
