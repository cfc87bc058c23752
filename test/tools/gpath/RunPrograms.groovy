// Reads a JSON list of programs, and prints as JSON what each prints or throws.
import groovy.json.JsonOutput
import groovy.json.JsonSlurper

def printed = new JsonSlurper().parse(System.in, 'UTF-8').collect { program ->
    def out = new StringWriter()
    try {
        new GroovyShell(new Binding(out: new PrintWriter(out))).evaluate(program)
        out.toString()
    } catch (Exception error) {
        error.toString()
    }
}
print JsonOutput.toJson(printed)
