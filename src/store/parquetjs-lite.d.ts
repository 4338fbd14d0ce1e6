/** The part of parquetjs-lite that the adapter uses. The package is CommonJS and has no types. */
declare module 'parquetjs-lite' {
  export interface Column {
    type: 'INT32' | 'INT64' | 'DOUBLE' | 'BYTE_ARRAY';
    statistics?: boolean;
  }

  interface Writer {
    appendRow(row: Record<string, unknown>): Promise<void>;
    setMetadata(key: string, value: string): void;
    setRowGroupSize(rows: number): void;
    close(): Promise<void>;
  }

  export interface Reader {
    metadata: {
      key_value_metadata: { key: string; value: string }[] | null;
      row_groups: unknown[];
      schema: { name: string }[];
    };
    getCursor(columns: string[]): { rowGroupIndex: number; nextRowGroup(): Promise<Record<string, unknown>[] | null> };
  }

  interface WriterOptions {
    useDataPageV2: boolean;
    pageIndex: boolean;
  }

  const parquet: {
    ParquetSchema: new (columns: Record<string, Column>) => object;
    ParquetEnvelopeWriter: new (
      schema: object,
      write: (bytes: Buffer) => void,
      close: () => void,
      offset: number,
      options: WriterOptions,
    ) => object;
    ParquetWriter: new (schema: object, envelope: object, options: WriterOptions) => Writer;
    ParquetReader: {
      openBuffer(
        bytes: { length: number; slice(start: number, end: number): Buffer },
        options: { rawStatistics: boolean },
      ): Promise<Reader>;
    };
  };
  export default parquet;
}
