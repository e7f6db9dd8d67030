const { minifyIntrospection, outputIntrospectionFile } = require('@gql.tada/internal');
const { transformSupergraphToPublicSchema } = require('@theguild/federation-composition');
const { buildASTSchema, introspectionFromSchema, parse } = require('graphql');

/** The schema as clients see it. */
const publicSchema = (supergraph) => buildASTSchema(transformSupergraphToPublicSchema(parse(supergraph)));

/** The declarations from which gql.tada infers the type of each of the dashboard's operations. */
function operationTypes(supergraph) {
  const introspection = minifyIntrospection(introspectionFromSchema(publicSchema(supergraph)));
  return outputIntrospectionFile(introspection, { fileType: '.d.ts', shouldPreprocess: true });
}

module.exports = { operationTypes, publicSchema };
