export const rigTasks = {};
