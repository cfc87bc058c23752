// The writer for each target that the protocol lists.
import type { TargetId } from '../../../protocol';
import type { Target } from '../target';
import { csharpLinq } from './csharp-linq';
import { groovyMarkup } from './groovy-markup';
import { groovyNode } from './groovy-node';
import { groovyStreaming } from './groovy-streaming';
import { javaDiffx } from './java-diffx';
import { javaDom } from './java-dom';
import { javaFlapi } from './java-flapi';
import { javaFluent } from './java-fluent';
import { javaJatl } from './java-jatl';
import { javaJlibs } from './java-jlibs';
import { javaStax } from './java-stax';
import { javaVarargs } from './java-varargs';
import { javaXgen } from './java-xgen';
import { javaXmlBuilder } from './java-xmlbuilder';
import { pythonEtree } from './python-etree';
import { pythonLxml } from './python-lxml';
import { tsXen } from './ts-xen';
import { tsXmlBuilder2 } from './ts-xmlbuilder2';

export const WRITERS: Record<TargetId, Target> = {
  'groovy-markup': groovyMarkup,
  'groovy-streaming': groovyStreaming,
  'groovy-node': groovyNode,
  'java-dom': javaDom,
  'java-xmlbuilder': javaXmlBuilder('XMLBuilder'),
  'java-xmlbuilder2': javaXmlBuilder('XMLBuilder2'),
  'java-stax': javaStax,
  'java-varargs': javaVarargs,
  'java-fluent': javaFluent,
  'java-jatl': javaJatl,
  'java-jlibs': javaJlibs,
  'java-diffx': javaDiffx,
  'java-xgen': javaXgen,
  'java-flapi': javaFlapi,
  'ts-xmlbuilder2': tsXmlBuilder2,
  'ts-xen': tsXen,
  'python-etree': pythonEtree,
  'python-lxml': pythonLxml,
  'csharp-linq': csharpLinq,
};
