import static org.semanticweb.owlapi.model.parameters.Imports.INCLUDED;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Stream;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import uk.ac.manchester.cs.owlapi.modularity.ModuleType;
import uk.ac.manchester.cs.owlapi.modularity.SyntacticLocalityModuleExtractor;

/**
 * Prints each fault that the OWL API finds in some exports, as a line of "fault", the export, the
 * kind and the thing. The arguments are a source, and then pairs of a check and an export.
 */
public class Judge {
  private final OWLOntology source;
  private final Map<Path, OWLOntology> files = new HashMap<>();

  Judge(Path file) throws Exception {
    Path folder = file.toAbsolutePath().getParent();
    source = read(file, iri -> namesake(folder, iri));
  }

  public static void main(String[] arguments) throws Exception {
    Judge judge = new Judge(Path.of(arguments[0]));
    System.out.println("axioms\t" + spelt(judge.source.getAxioms(INCLUDED)).size());
    Path plain = null;
    for (int at = 1; at < arguments.length; at += 2) {
      Path export = Path.of(arguments[at + 1]);
      switch (arguments[at]) {
        case "whole" -> judge.whole(plain = export);
        case "entailments" -> judge.entailments(export);
        default -> judge.closure(export, plain, ModuleType.valueOf(arguments[at].toUpperCase()));
      }
    }
  }

  /** Together the files hold the source, and no logical axiom or annotation that does not follow from it. */
  void whole(Path export) throws Exception {
    files.clear();
    OWLOntology root = read(listed(export, "root.").get(0), nowhere -> null);
    Set<OWLAxiom> written = new HashSet<>(root.getAxioms());
    for (Path file : listed(export.resolve("modules"), "")) {
      written.addAll(module(file).getAxioms());
    }
    report(export, "missing", spelt(source.getAxioms(INCLUDED)), spelt(written));
    Set<OWLAxiom> notes = new HashSet<>(written);
    notes.removeIf(axiom -> !(axiom instanceof OWLAnnotationAssertionAxiom note) || namesOnly(note));
    Set<OWLAxiom> stated = new HashSet<>(source.getAxioms(INCLUDED));
    source.getAxioms(INCLUDED).forEach(axiom -> stated.add(axiom.getAxiomWithoutAnnotations()));
    report(export, "added", spelt(notes), spelt(stated));
    written.removeIf(axiom -> !axiom.isLogicalAxiom() || follows(axiom));
    report(export, "added", bare(written), bare(source.getLogicalAxioms(INCLUDED)));
    report(export, "header", header(source), header(root));
  }

  /** In OBO, a relation with a bare id keeps its IRI by a cross-reference to that. */
  private static boolean namesOnly(OWLAnnotationAssertionAxiom note) {
    OWLLiteral text = note.getValue().asLiteral().orNull();
    boolean isItself = text != null && IRI.create(text.getLiteral()).equals(note.getSubject());
    return isItself || note.toString().contains("oboInOwl#shorthand>");
  }

  /** Whether it is a link between two classes that one axiom of the source plainly entails. */
  private boolean follows(OWLAxiom axiom) {
    if (!(axiom instanceof OWLSubClassOfAxiom link) || link.isGCI() || link.getSuperClass().isAnonymous()) {
      return false;
    }
    OWLClass child = link.getSubClass().asOWLClass();
    OWLClass parent = link.getSuperClass().asOWLClass();
    List<OWLSubClassOfAxiom> stated = new ArrayList<>();
    for (OWLOntology ontology : source.getImportsClosure()) {
      stated.addAll(ontology.getSubClassAxiomsForSubClass(child));
      ontology.getDisjointUnionAxioms(parent)
          .forEach(union -> stated.addAll(union.getOWLEquivalentClassesAxiom().asOWLSubClassOfAxioms()));
      for (OWLClass end : List.of(child, parent)) {
        ontology.getEquivalentClassesAxioms(end).forEach(same -> stated.addAll(same.asOWLSubClassOfAxioms()));
      }
    }
    return stated.stream()
        .anyMatch(inclusion -> inclusion.getSubClass().asDisjunctSet().contains(child)
            && inclusion.getSuperClass().asConjunctSet().contains(parent));
  }

  /** The file in the folder that is named like the IRI, or null. */
  private static IRI namesake(Path folder, IRI iri) {
    String stem = iri.toString().replaceAll("^.*/|\\.\\w+$", "") + ".";
    File[] found = folder.toFile().listFiles((any, name) -> name.startsWith(stem));
    return found.length == 0 ? null : IRI.create(found[0]);
  }

  /** Each module is that of the last export checked as whole, and its locality module. */
  void closure(Path export, Path plain, ModuleType type) throws Exception {
    var extractor =
        new SyntacticLocalityModuleExtractor(OWLManager.createOWLOntologyManager(), source, type);
    for (Path file : listed(export.resolve("modules"), "")) {
      Set<String> wanted = bare(extractor.extract(new HashSet<>(classes(file))));
      Set<String> found = bare(module(file).getAxioms());
      report(export, "missing", wanted, found);
      wanted.addAll(bare(module(plain.resolve("modules").resolve(file.getFileName())).getAxioms()));
      report(export, "added", found, wanted);
    }
  }

  /** Each module alone entails the subsumptions between its classes that the source does. */
  void entailments(Path export) throws Exception {
    OWLReasoner whole = new ReasonerFactory().createReasoner(source);
    for (Path file : listed(export.resolve("modules"), "")) {
      OWLReasoner alone = new ReasonerFactory().createReasoner(module(file));
      Set<OWLClass> members = classes(file);
      for (OWLClass child : members) {
        Set<OWLClass> lost = new HashSet<>(members);
        lost.retainAll(whole.getSuperClasses(child, false).getFlattened());
        lost.removeAll(alone.getSuperClasses(child, false).getFlattened());
        if (whole.isSatisfiable(child)) {
          lost.forEach(parent -> fault(export, "lost", child + " below " + parent));
        }
      }
    }
  }

  private OWLOntology module(Path file) throws Exception {
    if (!files.containsKey(file)) {
      files.put(file, read(file, nowhere -> null));
    }
    return files.get(file);
  }

  private static Set<OWLClass> classes(Path module) throws Exception {
    String name = module.getFileName().toString().replaceAll("\\.\\w+$", ".txt");
    Set<OWLClass> found = new HashSet<>();
    for (String line : Files.readAllLines(module.getParent().resolveSibling("terms/" + name))) {
      found.add(OWLManager.getOWLDataFactory().getOWLClass(IRI.create(line.split(" #")[0])));
    }
    return found;
  }

  /** An import that `local` does not find is read as empty, so that nothing is downloaded. */
  private static OWLOntology read(Path file, OWLOntologyIRIMapper local) throws Exception {
    File empty = File.createTempFile("empty", ".ofn");
    Files.writeString(empty.toPath(), "Ontology()");
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    manager.getIRIMappers().set(Set.<OWLOntologyIRIMapper>of(
        iri -> Optional.ofNullable(local.getDocumentIRI(iri)).orElse(IRI.create(empty))));
    try {
      return manager.loadOntologyFromOntologyDocument(new FileDocumentSource(file.toFile()));
    } finally {
      empty.delete();
    }
  }

  private static List<Path> listed(Path folder, String start) throws Exception {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.filter(path -> path.getFileName().toString().startsWith(start)).toList();
    }
  }

  private static Set<String> header(OWLOntology ontology) {
    Set<Object> facts = new HashSet<>(ontology.getAnnotations());
    facts.addAll(ontology.getOntologyID().getOntologyIRI().asSet());
    facts.addAll(ontology.getOntologyID().getVersionIRI().asSet());
    return spelt(facts);
  }

  private static Set<String> bare(Collection<? extends OWLAxiom> axioms) {
    Stream<? extends OWLAxiom> logical = axioms.stream().filter(OWLAxiom::isLogicalAxiom);
    return spelt(logical.map(OWLAxiom::getAxiomWithoutAnnotations).toList());
  }

  /** Declarations say nothing, and nor do the names of blank nodes and variables, or xsd:string. */
  private static Set<String> spelt(Collection<?> things) {
    Set<String> found = new HashSet<>();
    for (Object thing : things) {
      if (!(thing instanceof OWLDeclarationAxiom)) {
        found.add(thing.toString().replaceAll("\\^\\^xsd:string|(?<=_:)genid[\\w-]*|(?<=Variable\\(<)[^#>]*", ""));
      }
    }
    return found;
  }

  private static void report(Path export, String kind, Set<String> these, Set<String> among) {
    these.stream().filter(thing -> !among.contains(thing)).forEach(thing -> fault(export, kind, thing));
  }

  private static void fault(Path export, String kind, String thing) {
    System.out.println(String.join("\t", "fault", export.toString(), kind, thing.replaceAll("\\s", " ")));
  }
}
