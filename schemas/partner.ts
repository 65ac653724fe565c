/** A trading partner, from `partners` in `creel.yaml`. */
export interface Partner {
  readonly name: string;
  /** By kind, such as `ILN`. A document is this partner's if its sender is any of them. */
  readonly ids: Readonly<Record<string, readonly string[]>>;
  /** The charset that its documents are really in, whatever they declare. */
  readonly encoding: string | undefined;
}
