/** Workbooks refer to the add-in by this. It never changes. */
export const ADD_IN_ID = "72db3b70-2bed-4648-9304-8587dc2cb14d";

/** The name under which a workbook holds our settings. */
export const SETTINGS_KEY = "optionsheet.settings";
