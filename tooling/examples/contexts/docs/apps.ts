export declare const definition: AppDefinition;
