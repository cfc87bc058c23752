// Reads [{ xml, variable, expressions }] as JSON, and prints for each expression its items as Xen would list them.
import groovy.json.JsonOutput
import groovy.json.JsonSlurper
import groovy.xml.XmlSlurper
import groovy.xml.slurpersupport.GPathResult
import groovy.xml.slurpersupport.Node

def isList(value) { value instanceof Collection || value instanceof Object[] || value instanceof Iterator }

def json(value) {
    if (value instanceof Map.Entry) value = [(value.key): value.value]
    if (value instanceof Map) {
        return '{' + value.collect { key, inner -> JsonOutput.toJson("$key".toString()) + ':' + json(inner) }.join(',') + '}'
    }
    if (isList(value)) return '[' + value.collect { json(it) }.join(',') + ']'
    value == null || value instanceof Number || value instanceof Boolean ? "$value" : JsonOutput.toJson(value.toString())
}

def items(value) {
    if (value instanceof GPathResult) return value.collect { ['node', it.text()] }
    if (value instanceof Node) return [['node', value.text()]]
    if (value == null) return []
    if (value instanceof Map || value instanceof Map.Entry || isList(value)) return [['json', json(value)]]
    [[value instanceof Number ? 'number' : value instanceof Boolean ? 'boolean' : 'string', value.toString()]]
}

def answers = new JsonSlurper().parse(System.in, 'UTF-8').collect { batch ->
    // Compiling is the slow part, so many expressions share a script.
    def closures = batch.expressions.collate(100).collectMany { expressions ->
        new GroovyShell().evaluate('[' + expressions.collect { "{ $batch.variable -> $it }" }.join(',\n') + ']')
    }
    closures.collect { closure ->
        try {
            def value = closure(new XmlSlurper().parseText(batch.xml))
            [items: isList(value) ? value.collect { items(it) }.collectMany { it } : items(value)]
        } catch (Exception | AssertionError error) {
            [error: error.class.simpleName]
        }
    }
}
print JsonOutput.toJson(answers)
