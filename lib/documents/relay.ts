import { isObject } from '../values/kinds';

/** What Relay's compiler writes for an operation, and its `graphql` tag gives. */
export interface RelayArtifact {
  readonly kind: string;
  readonly params: {
    readonly name: string;
    readonly operationKind?: string;
    /** Null where queries are persisted. */
    readonly text?: string | null;
    readonly id?: string | null;
  };
}

export function isRelayArtifact(value: unknown): value is RelayArtifact {
  return (
    isObject(value) &&
    (value.kind === 'Request' || value.kind === 'PreloadableConcreteRequest') &&
    isObject(value.params) &&
    typeof value.params.name === 'string'
  );
}
